tomomesh_script(install)
if(TOMOMESH_PYTHON)
    tomomesh_script(sdist)
endif()
tomomesh_script(manual)
set_tests_properties(manual PROPERTIES RUN_SERIAL ON) # its commands configure this build again
