tomomesh_test(operations test_support GTest::gmock)
