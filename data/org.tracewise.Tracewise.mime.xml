<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-edf">
    <comment>EDF recording</comment>
    <glob pattern="*.edf"/>
  </mime-type>
  <!-- Bitmap fonts end in .bdf too; the first bytes tell them apart. -->
  <mime-type type="application/x-biosemi-bdf">
    <comment>BDF recording</comment>
    <glob pattern="*.bdf"/>
    <magic priority="60">
      <match type="string" offset="0" value="\377BIOSEMI"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-tracewise-study">
    <comment>Tracewise study</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="org.tracewise.Tracewise"/>
    <glob pattern="*.tracewise"/>
  </mime-type>
  <mime-type type="application/x-tracewise-pack">
    <comment>Tracewise pack</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="org.tracewise.Tracewise"/>
    <glob pattern="*.twpack"/>
  </mime-type>
</mime-info>
