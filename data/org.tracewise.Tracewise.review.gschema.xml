<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="org.tracewise.Tracewise.review" path="/org/tracewise/Tracewise/review/">
    <key name="montage" type="s">
      <default>'longitudinal'</default>
      <summary>The id of the montage last chosen</summary>
    </key>
    <key name="own-montages" type="s">
      <default>''</default>
      <summary>The reader's own montages, as a montage file's JSON</summary>
    </key>
    <key name="sensitivity" type="d">
      <range min="0.1" max="10000"/>
      <default>7</default>
      <summary>Microvolts to a millimetre</summary>
    </key>
    <key name="page-length" type="d">
      <range min="1" max="120"/>
      <default>10</default>
      <summary>Seconds on a page</summary>
    </key>
    <key name="highpass" type="d">
      <range min="0" max="1000"/>
      <default>1</default>
      <summary>High-pass filter in hertz; 0 for none</summary>
    </key>
    <key name="lowpass" type="d">
      <range min="0" max="1000"/>
      <default>70</default>
      <summary>Low-pass filter in hertz; 0 for none</summary>
    </key>
    <key name="notch" type="d">
      <range min="0" max="1000"/>
      <default>0</default>
      <summary>Notch filter in hertz; 0 for none</summary>
    </key>
    <key name="line-sensitivities" type="a{sd}">
      <default>{}</default>
      <summary>Lines with a sensitivity of their own, by name</summary>
    </key>
    <key name="negative-up" type="b">
      <default>true</default>
      <summary>Whether negative voltages point up</summary>
    </key>
    <key name="tint-sides" type="b">
      <default>true</default>
      <summary>Whether left and right lines differ in colour</summary>
    </key>
    <key name="pen-width" type="d">
      <range min="1" max="3"/>
      <default>1</default>
      <summary>The width of traces in pixels</summary>
    </key>
    <key name="pixels-per-mm" type="d">
      <range min="2" max="12"/>
      <default>3.78</default>
      <summary>Logical pixels to a millimetre of the screen</summary>
    </key>
    <key name="pages-per-second" type="d">
      <range min="0.1" max="20"/>
      <default>1</default>
      <summary>The speed of automatic paging</summary>
    </key>
    <key name="show-detections" type="b">
      <default>true</default>
      <summary>Whether the spikes that the engine finds are boxed</summary>
    </key>
    <key name="show-overview" type="b">
      <default>true</default>
      <summary>Whether the overview strip is shown</summary>
    </key>
    <key name="panel" type="s">
      <default>''</default>
      <summary>The side panel that is open; empty for none</summary>
    </key>
  </schema>
</schemalist>
