// Package packaging holds the scripts behind make install and make deb, and the tests of what they and docker/ deliver.
package packaging
