<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="org.tracewise.Tracewise.report" path="/org/tracewise/Tracewise/report/">
    <key name="language" type="s">
      <default>''</default>
      <summary>The report's language: en, ja, ko, or empty for the program's own</summary>
    </key>
    <key name="criteria" type="ay">
      <default>b''</default>
      <summary>The path of the reader's own criteria file; empty for the built-in one</summary>
    </key>
  </schema>
</schemalist>
