<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="org.tracewise.Tracewise.screening" path="/org/tracewise/Tracewise/screening/">
    <key name="model" type="s">
      <default>''</default>
      <summary>The URI of the model that gives second opinions; empty for the built-in one</summary>
    </key>
  </schema>
</schemalist>
