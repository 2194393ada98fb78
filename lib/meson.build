config = configuration_data()
config.set_quoted('LB_VERSION', meson.project_version())
config.set_quoted('LB_APPLICATION_ID', application_id)
config.set_quoted('LB_UNIFONT_HEX', get_option('unifont'))
configure_file(output: 'lb-config.h', configuration: config)

gpio_back_end = found['libgpiod'].version().version_compare('>= 2') ? 'v2' : 'v1'

lib_sources = files(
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
  'lb-error.c',
  'lb-output.c',
  'lb-paths.c',
  'lcd/lb-bus.c',
  'lcd/lb-display.c',
  'lcd/lb-driver.c',
  'lcd/lb-frame.c',
  'lcd/lb-panel.c',
  'lot/lb-delivery.c',
  'lot/lb-describe.c',
  'lot/lb-disposition.c',
  'lot/lb-entry.c',
  'lot/lb-findings-file.c',
  'lot/lb-lot-check.c',
  'lot/lb-lot.c',
  'lot/lb-receipts-file.c',
  'lot/lb-routine.c',
  'lot/lb-walk.c',
  'profile/lb-catalog.c',
  'profile/lb-key-file.c',
  'profile/lb-key-text.c',
  'profile/lb-limit.c',
  'profile/lb-model.c',
  'profile/lb-settings.c',
  'sampling/lb-draw.c',
  'sampling/lb-plan.c',
  'sampling/lb-switching.c',
  'sim/lb-sim-controller.c',
  'sim/lb-sim-module.c',
  'text/lb-csv.c',
  'text/lb-date.c',
  'text/lb-decimal.c',
  'text/lb-font-5x8.c',
  'text/lb-glyph.c',
  'text/lb-language.c',
  'text/lb-measurement.c',
  'text/lb-rom.c',
  'text/lb-table.c',
  'text/lb-text.c',
  'text/lb-xlsx.c',
  'text/lb-zip-xml.c',
)

foreach line : import('fs').read('lb-controllers.h').split('\n')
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
