<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/lotbench">
    <file alias="lb-conditions-panel.ui">inspect/lb-conditions-panel.ui</file>
    <file alias="lb-defect-panel.ui">inspect/lb-defect-panel.ui</file>
    <file alias="lb-dialog.ui">widgets/lb-dialog.ui</file>
    <file alias="lb-export-bar.ui">widgets/lb-export-bar.ui</file>
    <file alias="lb-finding-form.ui">inspect/lb-finding-form.ui</file>
    <file alias="lb-fixture-page.ui">fixture/lb-fixture-page.ui</file>
    <file alias="lb-inspect-page.ui">inspect/lb-inspect-page.ui</file>
    <file alias="lb-inspect-view.ui">inspect/lb-inspect-view.ui</file>
    <file alias="lb-ini-form.ui">widgets/lb-ini-form.ui</file>
    <file alias="lb-lot-page.ui">lots/lb-lot-page.ui</file>
    <file alias="lb-lots-page.ui">lots/lb-lots-page.ui</file>
    <file alias="lb-models-page.ui">models/lb-models-page.ui</file>
    <file alias="lb-plan-view.ui">quality/lb-plan-view.ui</file>
    <file alias="lb-quality-page.ui">quality/lb-quality-page.ui</file>
    <file alias="lb-suppliers-view.ui">quality/lb-suppliers-view.ui</file>
    <file alias="lb-switching-view.ui">quality/lb-switching-view.ui</file>
    <file alias="lb-window.ui">shell/lb-window.ui</file>
    <file>style.css</file>
  </gresource>
</gresources>
