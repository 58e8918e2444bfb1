package measure

import (
	"math"

	"ficha/cmd/ficha-vision/internal/mesh"
	"ficha/internal/portrait"
)

func (f *subject) mouth() {
	gap := f.gap(mesh.UpperLip, mesh.LowerLip)
	f.set(portrait.MouthOpening, gap)
	f.set(portrait.ISOMouthOpen, gap/f.at(mesh.Chin).Length())
	l, r := f.at(mesh.LeftCorner), f.at(mesh.RightCorner)
	f.set("x_mw", r.X-l.X)
	f.set("x_lift", (f.at(13).Y+f.at(14).Y)/2-l.Mid(r).Y)
	f.set("x_liftu", f.at(13).Y-l.Mid(r).Y)
	f.set("x_happy", math.Log(f.Expression[1]/f.Expression[0]))
	f.set(portrait.Smile, f.Expression[1])
	f.set(portrait.Grimace, 1-f.Expression[0]-f.Expression[1])
	f.set("x_sad", f.Expression[2])
	f.set("x_angry", f.Expression[3]+f.Expression[5])
	f.set("x_surp", f.Expression[4]+f.Expression[6])
	f.set("x_conf", f.Face.Confidence)
	m := f.levels(f.Face.Trace(mesh.InnerLips))
	f.set("x_teeth", m.quantile(0.85)/f.medianColour(f.Face.Trace(mesh.OuterLips)).luma())
}
