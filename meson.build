project(
  'lotbench',
  'c',
  version: '0.2.0',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

application_id = 'org.lotbench.Lotbench'
cc = meson.get_compiler('c')
fs = import('fs')
gnome = import('gnome')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DG_LOG_DOMAIN="lotbench"',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  # Initialisers name the fields that matter and leave the rest zero.
  '-Wno-missing-field-initializers',
  language: 'c',
)

# For our own source; generated code is built without them.
strict = cc.get_supported_arguments(
  '-Wcast-qual',
  '-Wconversion',
  '-Wdouble-promotion',
  '-Wduplicated-cond',
  '-Wformat=2',
  '-Wmissing-prototypes',
  '-Wold-style-definition',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wundef',
  '-Wvla',
  '-Wwrite-strings',
)

found = {}
foreach name, version : {
  'cairo': '>= 1.16',
  'gdk-pixbuf-2.0': '>= 2.42',
  'gio-2.0': '>= 2.74',
  'json-glib-1.0': '>= 1.6',
  'libadwaita-1': '>= 1.2',
  'libarchive': '>= 3.6',
  'libgpiod': '>= 1.6',
  'libpq': '>= 15',
  'libsodium': '>= 1.0.18',
  'pangocairo': '>= 1.50',
  'sqlite3': '>= 3.40',
  'xlsxwriter': '>= 0', # Its pkg-config file does not hold its real version.
}
  found += {name: dependency(name, version: version, include_type: 'system')}
endforeach

# The programs find their data at ../share, in the build tree as in an installed prefix.
prefix = get_option('prefix')
if fs.parent(prefix / get_option('bindir')) / 'share' != prefix / get_option('datadir')
  error('The programs read their data from ../share, so datadir must be "share" beside bindir')
endif
shared_in_build = {'lotbench/profiles': meson.project_source_root() / 'profiles'}
install_subdir('profiles', install_dir: get_option('datadir') / 'lotbench')
install_subdir('docs', install_dir: get_option('datadir') / 'doc/lotbench', strip_directory: true)

# Each folder sees only those before it.
subdir('lib')
subdir('test-patterns')
subdir('db')
subdir('reports')
subdir('ui')
subdir('ui/po')
subdir('app')
subdir('data')
if get_option('tests')
  subdir('tests')
endif

foreach name, target : shared_in_build
  link = meson.project_build_root() / 'share' / name
  run_command('mkdir', '-p', fs.parent(link), check: true)
  run_command('ln', '-sfn', target, link, check: true)
endforeach
