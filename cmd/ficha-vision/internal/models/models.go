// Package models names the model files and finds their folder.
package models

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"ficha/internal/child"
)

// Output names the one output of every network.
const Output = "output"

// Network is an ONNX file and the tensors that its output holds, one after another, each in NCHW order.
type Network struct {
	File    string
	Outputs []string
}

// The networks. Left and right are those of the picture.
var (
	Detector   = Network{"detector.onnx", []string{"classificator_8", "regressor_8", "classificator_16", "regressor_16"}}
	Mesh       = Network{"mesh.onnx", []string{"output_mesh", "conv_faceflag", "p_re_lu_3"}}
	Lips       = Network{"lips.onnx", []string{"conv_lips"}}
	LeftEye    = Network{"left_eye.onnx", []string{"conv_left_eye", "conv_left_iris"}}
	RightEye   = Network{"right_eye.onnx", []string{"conv_right_eye", "conv_right_iris"}}
	Segmenter  = Network{"segmenter.onnx", []string{"activation_10"}}
	Expression = Network{"expression.onnx", []string{"expression"}}
)

// CanonicalFace is the file that holds a JSON array of RigidPoint.
const CanonicalFace = "canonical_face.json"

// RigidPoint is a point of the average face that expression does not move.
type RigidPoint struct {
	Landmark int
	Weight   float64
	// At is in centimetres: right, down and away from the camera.
	At [3]float64
}

var files = []string{
	Detector.File, Mesh.File, Lips.File, LeftEye.File, RightEye.File, Segmenter.File, Expression.File, CanonicalFace,
	"shape_predictor_5_face_landmarks.dat", "dlib_face_recognition_resnet_model_v1.dat", "mmod_human_face_detector.dat",
}

// Find returns the first folder that holds every model: FICHA_MODELS, models beside the executable, or the user's cache.
func Find() (string, error) {
	var tried []string
	for _, dir := range candidates() {
		missing := firstMissing(dir)
		if missing == "" {
			return dir, nil
		}
		tried = append(tried, dir+" lacks "+missing)
	}
	return "", fmt.Errorf("the face models are missing: run make build, or set FICHA_MODELS to their folder (%s)", strings.Join(tried, "; "))
}

func candidates() (dirs []string) {
	if dir := os.Getenv("FICHA_MODELS"); dir != "" {
		dirs = append(dirs, dir)
	}
	dirs = append(dirs, child.Beside("models"))
	if cache, err := os.UserCacheDir(); err == nil {
		dirs = append(dirs, filepath.Join(cache, "ficha", "models"))
	}
	return dirs
}

func firstMissing(dir string) string {
	for _, name := range files {
		if info, err := os.Stat(filepath.Join(dir, name)); err != nil || info.Size() == 0 {
			return name
		}
	}
	return ""
}
