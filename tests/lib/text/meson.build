foreach name : ['date', 'decimal', 'measurement', 'table', 'text']
  tests += {'file': f'lib/text/test-@name@.c'}
endforeach
tests += {'file': 'lib/test-output.c'}
