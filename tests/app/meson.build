tests += [{'file': 'app/test_lot.py'}]
