#!/bin/sh
# For Gradescope, which runs this once, as root, to make its image.
# Zip it with run_autograder, tests/, and the archive that heapguard's `make dist` makes.
set -eu
apt-get update
apt-get install -y make
cd "$(mktemp -d)"
tar -xzf "${AUTOGRADER:-/autograder}"/source/heapguard-*.tar.gz --strip-components=1
# Where the default gcc is 11, this adds gcc 12, which heapguard then uses by itself.
mk/packages install build plugin
make -j"$(nproc)" install
# No image at all is better than one that gives marks with some checks off.
LC_ALL=C heapguard cc --checks | tee checks
! grep -q '^  off' checks
