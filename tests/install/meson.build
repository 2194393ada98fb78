tests += [
  {'file': 'install/test_data.py', 'plain': true, 'depends': man_pages},
  {'file': 'install/test_install.py', 'plain': true, 'depends': [catalogue, man_pages], 'timeout': 900},
  {'file': 'install/test_translations.py', 'depends': [catalogue]},
]
