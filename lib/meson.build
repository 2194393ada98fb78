config = configuration_data()
config.set_quoted('LB_VERSION', meson.project_version())
config.set_quoted('LB_APPLICATION_ID', application_id)
config.set_quoted('LB_UNIFONT_HEX', get_option('unifont'))
configure_file(output: 'lb-config.h', configuration: config)

gpio_back_end = found['libgpiod'].version().version_compare('>= 2') ? 'v2' : 'v1'

lib_sources = files(
  'base/lb-chores.c',
  'base/lb-date.c',
  'base/lb-decimal.c',
  'base/lb-error.c',
  'base/lb-language.c',
  'base/lb-log.c',
  'base/lb-measurement.c',
  'base/lb-output.c',
  'base/lb-paths.c',
  'base/lb-text.c',
  'checklist/lb-explain.c',
  'checklist/lb-finding.c',
  'checklist/lb-standard-file.c',
  'checklist/lb-standard.c',
  'fixture/lb-fixture.c',
  'fixture/lb-gpio-chips.c',
  'fixture/lb-gpio-pins.c',
  'fixture/lb-interrupt.c',
  'fixture/lb-pins.c',
  'fixture/lb-signal.c',
  'fixture/lb-sim-faults.c',
  'fixture/lb-sim-pins.c',
  'fixture/lb-vcd.c',
  'lcd/lb-bus.c',
  'lcd/lb-display.c',
  'lcd/lb-driver.c',
  'lcd/lb-drivers.c',
  'lcd/lb-font-5x8.c',
  'lcd/lb-frame.c',
  'lcd/lb-glyph.c',
  'lcd/lb-panel-file.c',
  'lcd/lb-panel.c',
  'lcd/lb-rom.c',
  'lot/lb-delivery.c',
  'lot/lb-describe.c',
  'lot/lb-disposition.c',
  'lot/lb-entry.c',
  'lot/lb-findings-file.c',
  'lot/lb-goods-words.c',
  'lot/lb-goods.c',
  'lot/lb-hold.c',
  'lot/lb-lot-check.c',
  'lot/lb-lot.c',
  'lot/lb-receipts-file.c',
  'lot/lb-routine.c',
  'lot/lb-rulebook.c',
  'lot/lb-supplier-name.c',
  'lot/lb-unit.c',
  'lot/lb-walk.c',
  'profile/lb-catalog.c',
  'profile/lb-doubts.c',
  'profile/lb-ini.c',
  'profile/lb-ini-text.c',
  'profile/lb-limit.c',
  'profile/lb-model.c',
  'profile/lb-settings.c',
  'sampling/lb-draw.c',
  'sampling/lb-plan.c',
  'sampling/lb-switching.c',
  'sim/lb-sim-controller.c',
  'sim/lb-sim-controllers.c',
  'sim/lb-sim-module.c',
  'table/lb-csv.c',
  'table/lb-merges.c',
  'table/lb-table.c',
  'table/lb-xlsx.c',
  'table/lb-zip-xml.c',
)

foreach line : import('fs').read('lcd/lb-controllers.h').split('\n')
  if line.strip().startswith('X(')
    name = line.split('(')[1].split(')')[0]
    lib_sources += files(f'lcd/lb-@name@.c', f'sim/lb-sim-@name@.c')
  endif
endforeach

lib_deps = [
  found['gio-2.0'],
  found['libarchive'],
  found['libgpiod'],
  cc.find_library('csv', has_headers: 'csv.h'),
  cc.find_library('m'),
]
lib_dep = declare_dependency(
  link_with: static_library(
    'lb-lib',
    lib_sources,
    'fixture/lb-gpio-@0@.c'.format(gpio_back_end),
    c_args: strict,
    dependencies: lib_deps,
  ),
  include_directories: '.',
  dependencies: lib_deps,
)
