// Package version names this release.
package version

// Engine is the release. Reports carry it, so it changes whenever an analyser's results do.
const Engine = "0.1.0"
