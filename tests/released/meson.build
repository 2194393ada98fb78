# It starts lotbench-cli some hundred times, which is too slow under the sanitizers.
tests += {'file': 'released/test_format_1.py', 'plain': true}
tests += {'file': 'released/test_server_1.py'}

tests += {'file': 'released/test_mixed_plant.py', 'plain': true, 'timeout': 900}
