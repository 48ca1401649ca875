id: org.tracewise.Tracewise
runtime: org.gnome.Platform
runtime-version: '50'
sdk: org.gnome.Sdk
command: tracewise

# No network. Files chosen one by one come through the portal; a study needs its folder, for its journal and for
# the recordings that it names, so Documents is open.
finish-args:
  - --share=ipc
  - --socket=wayland
  - --socket=fallback-x11
  - --device=dri
  - --filesystem=xdg-documents

cleanup: [/include, /lib/pkgconfig, /lib/cmake, /share/info, /share/man, /share/aclocal, '*.a', '*.la']

modules:
  - name: fftw
    config-opts: [--enable-shared, --disable-static, --disable-fortran, --disable-doc]
    cleanup: [/bin]
    sources:
      - type: archive
        url: https://www.fftw.org/fftw-3.3.10.tar.gz
        sha256: 56c932549852cddcfafdab3820b0200c7742675be92179e59e6215b340e26467

  - name: openblas
    no-autogen: true
    make-args: [DYNAMIC_ARCH=1, NO_LAPACK=1, NOFORTRAN=1, NO_STATIC=1, USE_THREAD=0, USE_LOCKING=1]
    make-install-args: [PREFIX=/app, NO_LAPACK=1, NO_STATIC=1]
    sources:
      - type: archive
        url: https://github.com/OpenMathLib/OpenBLAS/releases/download/v0.3.28/OpenBLAS-0.3.28.tar.gz
        sha256: f1003466ad074e9b0c8d421a204121100b0751c96fc6fcf3d1456bd12f8a00a1

  - name: gsl
    config-opts: [--disable-static]
    cleanup: [/bin]
    sources:
      - type: archive
        url: https://ftp.gnu.org/gnu/gsl/gsl-2.8.tar.gz
        sha256: 6a99eeed15632c6354895b1dd542ed5a855c0f15d9ad1326c6fe2b2c9e423190

  - name: edflib
    buildsystem: simple
    build-commands:
      - cc $CFLAGS $LDFLAGS -shared -fPIC -D_LARGEFILE64_SOURCE -D_LARGEFILE_SOURCE edflib.c -o libedf.so
      - install -Dm755 libedf.so /app/lib/libedf.so
      - install -Dm644 edflib.h /app/include/edflib.h
    sources:
      - type: archive
        url: https://www.teuniz.net/edflib/edflib_126.tar.gz
        sha256: e9e37aa561fa094cb759b4da6d4741f0092d7851a375ee877c18f993150443a8

  - name: libsvm
    buildsystem: simple
    build-commands:
      - c++ $CXXFLAGS $LDFLAGS -shared -fPIC svm.cpp -o libsvm.so
      - install -Dm755 libsvm.so /app/lib/libsvm.so
      - install -Dm644 svm.h /app/include/libsvm/svm.h
    sources:
      - type: git
        url: https://github.com/cjlin1/libsvm.git
        commit: f959a73b7b4b638a462da1d3186cc0bae3d4d978

  - name: uchardet
    buildsystem: cmake-ninja
    config-opts:
      - -DCMAKE_BUILD_TYPE=Release
      - -DCMAKE_INSTALL_LIBDIR=lib
      - -DCMAKE_POLICY_VERSION_MINIMUM=3.5
      - -DBUILD_BINARY=OFF
      - -DBUILD_STATIC=OFF
    sources:
      - type: archive
        url: https://www.freedesktop.org/software/uchardet/releases/uchardet-0.0.7.tar.xz
        sha256: 3fc79408ae1d84b406922fa9319ce005631c95ca0f34b205fad867e8b30e45b1

  - name: libcsv
    buildsystem: simple
    build-commands:
      - cc $CFLAGS $LDFLAGS -shared -fPIC -I. libcsv.c -o libcsv.so
      - install -Dm755 libcsv.so /app/lib/libcsv.so
      - install -Dm644 csv.h /app/include/csv.h
    sources:
      - type: archive
        url: https://downloads.sourceforge.net/project/libcsv/libcsv/libcsv-3.0.3/libcsv-3.0.3.tar.gz
        sha256: d9c0431cb803ceb9896ce74f683e6e5a0954e96ae1d9e4028d6e0f967bebd7e4

  - name: tracewise
    buildsystem: meson
    config-opts: [--buildtype=release, -Dtests=false]
    sources:
      - type: dir
        path: ..
        skip: [build, build-deb, build-sanitize, build-fuzz, build-threads, .git]
