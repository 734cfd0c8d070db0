# Sourced by the other two scripts: a fresh Wine prefix, and a screen for it.
# Wine 8's own gaps are bridged here and in sitecustomize.py, never in the product.
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$(cd "$here/../../.." && pwd)
unset PYTHONDONTWRITEBYTECODE PYTHONPATH FJSP_HOME FJSP_KERNEL_CACHE QT_QPA_PLATFORM
# A prefix links to the whole file system, which setuptools would search if it lay in the checkout.
WINEPREFIX=$(mktemp -d)
export USER="Prüf Konto" WINEPREFIX WINEDEBUG=-all LANG=C.UTF-8 LC_ALL=C.UTF-8
# Python's _wmi needs propsys.VariantToString, which Wine lacks.
export WINEDLLOVERRIDES='mscoree,mshtml=;winedbg.exe,winemenubuilder.exe,_wmi.pyd=d;ucrtbase=n,b'
profile=$WINEPREFIX/drive_c/users/$USER

# Python ends if its output is a file, so it always gets a pipe.
win() { wine "$@" </dev/null 2>&1 | stdbuf -o0 tr -d '\r'; }

Xvfb -displayfd 3 -screen 0 1366x768x24 -nolisten tcp -nolisten local 3>"$work/display" 2>/dev/null &
screen=$!
trap 'wineserver -k || true; kill $screen; cd /; rm -rf "$WINEPREFIX"' EXIT
until [ -s "$work/display" ]; do sleep 0.2; done
export DISPLAY=:$(cat "$work/display")
rm "$work/display"
wine wineboot -i >/dev/null 2>&1
wine winecfg -v win10 >/dev/null 2>&1

# calamine asks bcryptprimitives.dll for random numbers.
printf 'LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n' \
    >"$work/random.def"
x86_64-w64-mingw32-as /dev/null -o "$work/empty.o"
x86_64-w64-mingw32-ld --shared -e 0 "$work/empty.o" "$work/random.def" \
    -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"

bridge() {
    cp "$here/sitecustomize.py" "$1/fjsp-runtime/Lib/site-packages"
    echo "import site" >>"$1"/fjsp-runtime/python3*._pth
}
