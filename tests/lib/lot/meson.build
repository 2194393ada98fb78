foreach name : ['delivery', 'disposition', 'findings-file', 'goods', 'lot', 'lot-check', 'routine', 'walk']
  tests += {'file': f'lib/lot/test-@name@.c', 'sources': rules_support}
endforeach
