tomomesh_script(install)
tomomesh_script(manual)
set_tests_properties(manual PROPERTIES RUN_SERIAL ON) # its commands configure this build again
