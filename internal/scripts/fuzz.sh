#!/usr/bin/env bash
# Fuzzes every target, or those whose folder and name match a pattern, for a time each.
set -euo pipefail
time=${1:-10m} pattern=${2:-.}
cd "$(dirname "$0")/../.."

one() {
	local printed status=0
	# Minimising by time would take most of the run on slow targets.
	printed=$(go test "$2" -run '^$' -fuzz "^$3\$" -fuzztime "$1" -parallel 1 -fuzzminimizetime 3x 2>&1) || status=1
	if ((status)); then echo "$printed" | tail -n 30; fi
	echo "$2 $3: $(grep -o 'execs: [0-9]*' <<<"$printed" | tail -n 1), $( ((status)) && echo FAILED || echo passed)"
	return $status
}
export -f one

grep -ro --include='*_test.go' '^func Fuzz[A-Za-z0-9_]*' . | sed -E 's|/[^/]*:func | |' | sort | grep -E "$pattern" |
	xargs -L 1 -P "${FUZZ_JOBS:-$(nproc)}" bash -c 'one "$@"' fuzz "$time"
