foreach name : ['date', 'decimal', 'measurement', 'output', 'text']
  tests += {'file': f'lib/base/test-@name@.c'}
endforeach
