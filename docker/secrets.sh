#!/usr/bin/env bash
# Writes random passwords and a master key to .env, beside the Compose file. It never replaces that file.
set -euo pipefail -o noclobber
file=$(dirname "$0")/.env
[[ ! -e $file ]] || { echo "$file exists, and its master key may be the only copy; it was left alone." >&2; exit 0; }
umask 077
for name in POSTGRES_PASSWORD REDIS_PASSWORD MINIO_PASSWORD FICHA_MASTER_KEY; do
	echo "$name=$(od -An -v -N32 -tx1 /dev/urandom | tr -d ' \n')"
done >"$file"
echo "Wrote $file. Keep a copy of FICHA_MASTER_KEY apart from the backups: nothing can be read without it."
