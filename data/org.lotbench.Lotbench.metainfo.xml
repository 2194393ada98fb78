<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.lotbench.Lotbench</id>
  <!-- The owners have chosen no licence, for this file or the program, and there is no home page. -->
  <metadata_license>LicenseRef-none-chosen</metadata_license>
  <project_license>LicenseRef-none-chosen</project_license>
  <name>Lotbench</name>
  <summary>Sample, test and judge a delivery of LCD modules</summary>
  <summary xml:lang="zh-TW">LCD 模組的抽樣、測試與判定</summary>
  <description>
    <p>Lotbench is a workstation for the incoming inspection of LCD modules. It draws the sample, drives each module through a GPIO fixture, leads the operator through the checklist, gives the ANSI/ASQ Z1.4 verdict, keeps the record and writes the Excel report.</p>
    <p xml:lang="zh-TW">Lotbench 是 LCD 模組的進料檢驗工作站：抽樣、以 GPIO 治具點亮模組、引導檢驗員逐項檢查、依 ANSI/ASQ Z1.4 判定、保存紀錄並產生 Excel 報告。</p>
    <p>Without a fixture it runs on simulated modules, for practice.</p>
    <p xml:lang="zh-TW">沒有治具時，可用模擬模組練習。</p>
  </description>
  <launchable type="desktop-id">org.lotbench.Lotbench.desktop</launchable>
  <translation type="gettext">lotbench</translation>
  <provides>
    <binary>lotbench</binary>
    <binary>lotbench-cli</binary>
  </provides>
  <requires>
    <display_length compare="ge">600</display_length>
  </requires>
  <supports>
    <control>keyboard</control>
    <control>pointing</control>
    <control>touch</control>
  </supports>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="0.2.0" date="2026-12-20"/>
    <release version="0.1.0" date="2026-12-20"/>
  </releases>
</component>
