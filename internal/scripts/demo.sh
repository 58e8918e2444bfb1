#!/usr/bin/env bash
# Enrolls two drawn applicants through the real queue: one good, and one who has to retake.
set -euo pipefail
cd "$(dirname "$0")/../.."
unset FICHA_SERVER FICHA_DATABASE_URL FICHA_S3_URL FICHA_REDIS_URL FICHA_JSON

step() { printf '\n== %s\n' "$1"; }
enroll() { bin/ficha enroll --data demo/data --out demo/packages "$@"; }

rm -rf demo
step "Drawing two applicants"
bin/ficha fixtures demo/applicants

step "A good applicant"
enroll demo/applicants/good

step "A faulty applicant"
status=0
report=$(enroll demo/applicants/faulty) || status=$?
echo "$report"
((status == 1)) || { echo "The faulty applicant should have been rejected." >&2; exit 2; }
id=$(grep -oE '\b[a-z2-7]{26}\b' <<<"$report" | head -n 1)

step "The same applicant retakes only what failed"
enroll --retake "$id" demo/applicants/retakes

step "Verifying the packages"
bin/ficha keys public --data demo/data >demo/signing-key.pem
bin/ficha verify --key demo/signing-key.pem demo/packages/*.zip

printf '\nThe packages are in %s\nTo see the pages: bin/ficha serve --data demo/data\n' "$PWD/demo/packages"
