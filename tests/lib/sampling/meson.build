foreach name : ['draw', 'plan', 'switching', 'tables']
  tests += {'file': f'lib/sampling/test-@name@.c'}
endforeach
