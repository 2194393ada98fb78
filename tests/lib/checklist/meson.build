rules_support = files('../../support/lb-test-rules.c')

foreach name : ['finding', 'standard']
  tests += {'file': f'lib/checklist/test-@name@.c', 'sources': rules_support}
endforeach
