#!/usr/bin/env bash
# Run the Windows build of Python and of every pinned package under Wine, in this checkout:
#   scripts/wine.sh -m pytest
#   scripts/wine.sh -m yearclass serve
# It needs micromamba, uv, and Debian's wine, wine64 and gcc-mingw-w64-x86-64-win32.
set -euo pipefail
cd "$(dirname "$0")/.."
root=${WINE_BUILD:-$PWD/build/wine}
export WINEPREFIX=$root/prefix WINEDEBUG=-all WINEPATH='C:\python;C:\python\Library\bin'
# Wine 8's C library lacks functions that numpy calls, so Python's own copy is used.
export WINEDLLOVERRIDES="ucrtbase=n,b;mscoree,mshtml="
unset PYTHONPATH
drive=$WINEPREFIX/drive_c

# Python under Wine starts only if its three streams are pipes.
piped() { : | wine "$@" 2>&1 | cat; }

if [[ ! -e $drive/venv/Scripts/python.exe ]]; then
    mkdir -p "$root"
    piped wineboot --init
    piped winecfg -v win10
    micromamba create --quiet --yes --prefix "$drive/python" --platform win-64 -c conda-forge python=3.12
    # The module `platform` would ask WMI, which aborts in Wine 8.
    rm "$drive/python/DLLs/_wmi.pyd"
    # Packages written in Rust take random bytes from a library that Wine 8 does not have.
    x86_64-w64-mingw32-gcc -shared -x c - -ladvapi32 -o "$drive/windows/system32/bcryptprimitives.dll" <<'C'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) { return RtlGenRandom(data, size); }
C
    # Without CopyFile2, which also aborts, `shutil` copies files itself.
    echo "import _winapi; del _winapi.CopyFile2" >"$drive/python/Lib/sitecustomize.py"
    piped "$drive/python/python.exe" -m venv --without-pip 'C:\venv'
fi

uv pip install --quiet --python-platform windows --python-version 3.12 \
    --target "$drive/venv/Lib/site-packages" --requirement requirements-dev.txt
winepath --windows "$PWD" >"$drive/venv/Lib/site-packages/yearclass.pth"
piped "$drive/venv/Scripts/python.exe" "$@"
