tests += [{'file': 'install/test_translations.py', 'depends': [catalogue]}]
