# The conda package, for rattler-build. `scripts/package conda` builds it.

package:
  name: tomomesh
  version: ${{ env.get("TOMOMESH_VERSION") }}

source:
  path: ../..

build:
  script:
    env:
      CCACHE_DIR: ${{ env.get("CCACHE_DIR") }}
      CMAKE_BUILD_PARALLEL_LEVEL: ${{ env.get("CMAKE_BUILD_PARALLEL_LEVEL", default="") }}
    content:
      - export CMAKE_ARGS="$CMAKE_ARGS -DTOMOMESH_GUI=ON"
      - $PYTHON -m pip install --no-deps --no-build-isolation --verbose .
      - cmake --build build-wheel
      - cmake --install build-wheel --prefix "$PREFIX"

requirements:
  build:
    - ${{ compiler("c") }}
    - ${{ compiler("cxx") }}
    - ${{ stdlib("c") }}
    - ccache
    - cmake
    - ninja
    - pkg-config
  host:
    - blosc
    - bzip2
    - cgal-cpp
    - cli11
    - eigen
    - expat
    - fmt
    - gemmi
    - gmp
    - hdf5 * nompi*
    - libaec
    - libboost-devel
    - libgl-devel
    - libiconv
    - liblzf
    - liblzma-devel
    - libopengl-devel
    - libtiff
    - lz4-c
    - mpfr
    - nettle
    - nlohmann_json
    - pip
    - pugixml
    - pybind11
    - python
    - qt6-main
    - setuptools
    - tbb-devel
    - tetgen
    - vtk-base >=9.7  # or the solver may settle for an old one, and an old Qt
    - vtk-io-ffmpeg  # VTK's CMake files fail without it
    - zlib
    - zstd
  run:
    - numpy
    - python
  ignore_run_exports:
    from_package:
      - vtk-io-ffmpeg

tests:
  - script:
      - tomomesh sphere -o ball.off
      - tomomesh mesh ball.off -o ball.xdmf
      - python -c "import tomomesh; assert len(tomomesh.read('ball.xdmf').improve().tetrahedra)"

about:
  summary: Labelled tetrahedral meshes from segmented tomograms
  license: AGPL-3.0-or-later
  license_file: LICENSE
