<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-sahhsc">
    <comment>Hub Designer project</comment>
    <sub-class-of type="application/json"/>
    <icon name="hub-designer"/>
    <glob pattern="*.sahhsc"/>
  </mime-type>
</mime-info>
