<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="org.tracewise.Tracewise" path="/org/tracewise/Tracewise/">
    <key name="study" type="s">
      <default>''</default>
      <summary>The URI of the study file in use; empty for the default one</summary>
    </key>
    <key name="rater" type="s">
      <default>''</default>
      <summary>Who is scoring</summary>
    </key>
    <key name="recent-files" type="as">
      <default>[]</default>
      <summary>Recently opened files as URIs, newest first</summary>
    </key>
    <key name="color-scheme" type="s">
      <choices>
        <choice value="system"/>
        <choice value="light"/>
        <choice value="dark"/>
      </choices>
      <default>'system'</default>
      <summary>Light or dark appearance</summary>
    </key>
  </schema>
</schemalist>
