#!/usr/bin/env bash
# Installs the Debian packages of the named groups, and does nothing if they are there.
set -euo pipefail

declare -A groups=(
	[build]="build-essential pkg-config ca-certificates libopencv-dev libdlib-dev libjpeg62-turbo-dev libblas-dev liblapack-dev
		libatlas-base-dev libopenblas-serial-dev libheif-dev liblcms2-dev redis-server"
	[test]="chromium softhsm2 zbar-tools poppler-utils imagemagick libheif-examples libopenjp2-tools webp openssl
		default-jdk-headless libbcpkix-java erlang-asn1"
	[fleet]="postgresql git docker-compose systemd zstd"
	[npm]="npm"
)

missing=()
for group in "$@"; do
	# A Node.js from elsewhere brings its own npm, and conflicts with Debian's.
	if [[ $group == npm ]] && command -v npm >/dev/null; then continue; fi
	for package in ${groups[$group]:?no such group}; do
		if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then missing+=("$package"); fi
	done
done
((${#missing[@]})) || exit 0

if ! command -v apt-get >/dev/null; then
	echo "This is not Debian. Install the equivalents of these packages, then run make with SKIP_PACKAGES=1: ${missing[*]}" >&2
	exit 2
fi
root=()
((EUID == 0)) || root=(sudo)
echo "Installing ${missing[*]}"
"${root[@]}" apt-get -qq update
"${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -y -o DPkg::Lock::Timeout=300 install --no-install-recommends "${missing[@]}" >/dev/null
