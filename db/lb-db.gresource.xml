<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/lotbench">
    <file>schema/001.sql</file>
    <file>schema/002.sql</file>
    <file>server/001.sql</file>
    <file>server/002.sql</file>
  </gresource>
</gresources>
