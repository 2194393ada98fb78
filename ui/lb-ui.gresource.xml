<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/lotbench">
    <file>lb-conditions-panel.ui</file>
    <file>lb-defect-panel.ui</file>
    <file>lb-dialog.ui</file>
    <file>lb-export-bar.ui</file>
    <file>lb-finding-form.ui</file>
    <file>lb-fixture-page.ui</file>
    <file>lb-inspect-page.ui</file>
    <file>lb-key-form.ui</file>
    <file>lb-lot-page.ui</file>
    <file>lb-lots-page.ui</file>
    <file>lb-models-page.ui</file>
    <file>lb-plan-view.ui</file>
    <file>lb-quality-page.ui</file>
    <file>lb-switching-view.ui</file>
    <file>lb-window.ui</file>
    <file>style.css</file>
  </gresource>
</gresources>
