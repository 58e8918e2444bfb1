// Package fleettest tests and measures the whole service, as the executables in bin/.
//
// Its tests have the build tag "fleet" and run with make test-fleet. docs/sizing.md describes its benchmarks.
package fleettest
