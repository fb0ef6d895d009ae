//go:build !js

package page

import "os"

var readFile, readFolder = os.ReadFile, listFolder
