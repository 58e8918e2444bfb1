#!/usr/bin/env bash
# Fails if the C or C++ in an executable has AVX-512 instructions, as -march=native would leave on a newer machine.
# Go's own kernels ask the processor first; they have a dot or slash in their names, but for the collector's expandAVX512.
set -euo pipefail
[[ $(uname -m) == x86_64 ]] || exit 0
for executable in "$@"; do
	objdump -d --insn-width=16 "$executable" | awk -F'\t' -v file="$executable" '
		/^[0-9a-f]+ <.*>:$/ { symbol = $0; native = symbol ~ /<_Z/ || symbol !~ /[.\/]|<expandAVX512/ || symbol ~ /\.(cold|isra|part|constprop)/; seen += native }
		native && ($2 ~ /^62 / || $3 ~ /%k[0-7]/) { print file " needs more than AVX2, in " symbol "; build it through make"; failed = 1; exit }
		END { if (!seen) print file " has no symbols to check"; exit failed || !seen }' >&2
done
