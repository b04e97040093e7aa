#!/bin/sh
# Checks that programs written against a release still work: takes the C and C++ tests and examples
# of each release from git, compiles them against that release's own headers, and runs them with
# today's library. Needs GLPK (Debian: libglpk-dev).
#
# Given the full path of a pytest that sees today's Python package, it runs each release's Python tests
# instead, with that release's examples and manual.
set -eu
cd "$(dirname "$0")/.."

# One commit for each release.
releases="0e47e7c 7773016"
python_releases="7773016"
# It expects edges in the shape (2, m) to be refused, and they are accepted.
outdated="python/tests/test_arrays.py::test_what_does_not_fit_is_refused[change15-"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

if [ $# -gt 0 ]; then
    for release in $python_releases; do
        mkdir "$work/$release"
        git archive "$release" python/tests python/examples docs/python.md samples pyproject.toml |
            tar -x -C "$work/$release"
        (cd "$work/$release" && "$1" --quiet -p no:cacheprovider --deselect "$outdated")
        echo "$release: the Python tests pass"
    done
    exit
fi

cargo build --locked --quiet --profile=thorough --example=c_library
library=$(realpath "${CARGO_TARGET_DIR:-target}/thorough/examples/libc_library.a")
# One program loads the library itself.
cc -shared $(grep -o 'steinbit_[a-z_]*(' include/steinbit.h | tr -d '(' | sort -u | sed 's/^/-u /') \
    "$library" -Wl,--version-script,packaging/exports.map -pthread -ldl -lm -o "$work/libsteinbit.so"

for release in $releases; do
    mkdir "$work/$release"
    git archive "$release" include tests/c c_examples samples | tar -x -C "$work/$release"
    (
        cd "$work/$release"
        for source in tests/c/*.c tests/c/*.cpp c_examples/*.c c_examples/cmake/*.cpp; do
            case $source in
            *.c) compiler="cc -std=c99" ;;
            *) compiler="c++ -std=c++17" ;;
            esac
            $compiler -O1 -Iinclude "$source" "$library" -lglpk -pthread -ldl -lm -o program
            argument=samples/campus.stp
            [ "$source" != tests/c/unloading.c ] || argument=$work/libsteinbit.so
            ./program "$argument" >/dev/null || { echo "$release: $source fails" >&2; exit 1; }
            echo "$release: $source passes"
        done
    )
done
