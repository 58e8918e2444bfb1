package face

import (
	"image"

	"ficha/capture"
	"ficha/internal/lang"
	"ficha/internal/portrait"
	"ficha/quality"
)

const (
	// minPhotoSide is the size under which a picture is too small to say that it has no face.
	minPhotoSide = 64
	// A frame that lacks cutSide, in distances between the eyes, cuts the outline of the head.
	cutSide = 0.3
)

var (
	printSize   = lang.T("at least %dx%d pixels", "no mínimo %dx%d pixels").Fill(portrait.MinPrintWidth, portrait.MinPrintHeight)
	comeCloser  = lang.T("Move closer to the camera, or raise its resolution.", "Aproxime-se da câmera ou aumente a resolução dela.")
	morePixels  = lang.T("Take the photo at a higher resolution, and do not shrink it.", "Tire a foto com resolução maior e não a reduza.")
	oneFace     = lang.T("exactly one face", "exatamente um rosto")
	cropOrAdapt = lang.T("Send a finished ICAO portrait, or use a profile that adapts the photo.",
		"Envie um retrato já no padrão ICAO ou use um perfil que adapte a foto.")
)

// countFaces reports whether there is a face to judge.
func (v *verdicts) countFaces(report *portrait.Report) bool {
	count := len(report.Faces)
	if side := min(report.Size.X, report.Size.Y); count == 0 && side < minPhotoSide {
		v.assessed[tooSmall] = true
		v.add(tooSmall, quality.Error, quality.Finding{
			Message: lang.T("The image is only %dx%d pixels.", "A imagem tem apenas %dx%d pixels.").Fill(report.Size.X, report.Size.Y), Advice: morePixels,
		}.Against(float64(side), printSize))
		return false
	}
	v.assessed[notFound], v.assessed[multiple] = true, true
	switch {
	case count == 0:
		v.add(notFound, quality.Error, quality.Finding{
			Message: lang.T("No face was found in the photo.", "Nenhum rosto foi encontrado na foto."),
			Advice:  lang.T("Face the camera, in good light, with the whole head in view.", "Fique de frente para a câmera, com boa luz e a cabeça inteira à vista."),
		}.Against(0, oneFace))
	case count > 1:
		v.add(multiple, quality.Error, quality.Finding{
			Message: lang.T("The photo shows more than one face.", "A foto mostra mais de um rosto."),
			Advice:  lang.T("Keep other people, and pictures of people, out of view.", "Mantenha outras pessoas, e retratos de pessoas, fora do enquadramento."),
		}.Against(float64(count), oneFace))
	}
	return count > 0
}

// placement judges the face's size and place in the frame, and returns the measures that those spoil.
func (v *verdicts) placement(report *portrait.Report) (spoilt []portrait.Measure) {
	if len(report.Faces) > 1 {
		spoilt = append(spoilt, portrait.BackgroundEdges, portrait.BackgroundUneven, portrait.HeadCovering)
	}
	if report.QuarterTurns != 0 {
		v.add(turned, quality.Warning, quality.Finding{
			Message: lang.T("The photo was turned by %d degrees to put it upright.", "A foto foi girada em %d graus para ficar em pé.").Fill(90 * report.QuarterTurns),
			Advice:  lang.T("Check how the camera is mounted.", "Verifique a posição da câmera."),
		})
	}
	if !report.Fitted {
		return spoilt
	}
	v.assessed[tooSmall], v.assessed[framing] = true, true
	crop, smallFrame := report.Crop, report.Size.X < portrait.MinPrintWidth || report.Size.Y < portrait.MinPrintHeight
	advice := comeCloser
	if smallFrame {
		advice = morePixels
	}
	interEye := report.Measures[portrait.InterEye]
	severity, least := atLeast(v.options.Limits.InterEye).severity(interEye)
	if severity != "" {
		v.add(tooSmall, severity, quality.Finding{
			Message: lang.T("The face has too few pixels.", "O rosto tem poucos pixels."), Advice: advice,
		}.Against(interEye, lang.T("at least %g pixels between the eyes", "no mínimo %g pixels entre os olhos").Fill(least)))
		spoilt = append(spoilt, portrait.Blur, portrait.FineDetail, portrait.Blockiness, portrait.EyeWhite, portrait.Shadows)
	}
	if !crop.Deliverable() {
		v.add(tooSmall, quality.Error, quality.Finding{
			Message: lang.T("Cropped to the head, the photo is only %dx%d pixels.", "Recortada na cabeça, a foto tem apenas %dx%d pixels.").Fill(crop.Print.Dx(), crop.Print.Dy()),
			Advice:  advice,
		}.Against(float64(crop.Print.Dy()), printSize))
	}
	if short := max(crop.Short.Left, crop.Short.Right, crop.Short.Top, crop.Short.Bottom); short > 0 || !v.options.geometry().Admits(report.Head.In(crop.Print)) {
		if !crop.TooNear && crop.Short.Left+crop.Short.Right > cutSide*interEye {
			spoilt = append(spoilt, portrait.HeadCovering)
		}
		message, advice := whichWay(crop)
		v.add(framing, quality.Error, quality.Finding{Message: message, Advice: advice}.
			Against(short, lang.T("no pixels missing around the head", "nenhum pixel faltando ao redor da cabeça")))
	}
	return spoilt
}

// whichWay says how to make room for the crop. The picture's left is the applicant's right.
func whichWay(crop portrait.Crop) (message, advice lang.Text) {
	short := crop.Short
	switch most := max(short.Left, short.Right, short.Top, short.Bottom); {
	case most == 0, crop.TooNear:
		return lang.T("The head is too large for the frame.", "A cabeça está grande demais para o enquadramento."),
			lang.T("Move back from the camera.", "Afaste-se da câmera.")
	case most == short.Left:
		return lang.T("The head is too near the picture's left edge.", "A cabeça está perto demais da borda esquerda da imagem."),
			lang.T("Move to your left, towards the middle of the picture.", "Desloque-se para a sua esquerda, em direção ao centro da imagem.")
	case most == short.Right:
		return lang.T("The head is too near the picture's right edge.", "A cabeça está perto demais da borda direita da imagem."),
			lang.T("Move to your right, towards the middle of the picture.", "Desloque-se para a sua direita, em direção ao centro da imagem.")
	case most == short.Top:
		return lang.T("There is too little room above the head.", "Há pouco espaço acima da cabeça."),
			lang.T("Move down, or aim the camera higher.", "Abaixe-se ou aponte a câmera mais para cima.")
	}
	return lang.T("There is too little room under the chin.", "Há pouco espaço abaixo do queixo."),
		lang.T("Move up, or aim the camera lower.", "Fique mais alto ou aponte a câmera mais para baixo.")
}

// asItCame is the strict profile's demand that the photo need no adapting.
func (v *verdicts) asItCame(report *portrait.Report, file capture.Picture) {
	if f, ok := v.findings[turned]; ok {
		delete(v.findings, turned)
		v.add(roll, quality.Error, quality.Finding{Message: lang.T("The photo is not upright.", "A foto não está em pé."), Advice: f.Advice}.
			Against(float64(90*report.QuarterTurns), lang.T("upright", "em pé")))
	}
	g, place := v.options.geometry(), report.Head.In(image.Rectangle{Max: report.Size})
	for _, bound := range []struct {
		what  lang.Text
		value float64
		span  portrait.Span
	}{
		{lang.T("the ratio of width to height", "a razão entre largura e altura"), float64(report.Size.X) / float64(report.Size.Y), portrait.Span(v.options.Limits.Aspect)},
		{lang.T("the head's share of the height", "a parte da altura ocupada pela cabeça"), place.HeadLength, g.HeadLength},
		{lang.T("the head's share of the width", "a parte da largura ocupada pela cabeça"), place.HeadWidth, g.HeadWidth},
		{lang.T("the eyes' place from the left", "a posição dos olhos desde a esquerda"), place.EyesAcross, g.EyesAcross},
		{lang.T("the eyes' place from the top", "a posição dos olhos desde o topo"), place.EyesDown, g.EyesDown},
	} {
		if !bound.span.Holds(bound.value) {
			v.add(framing, quality.Error, quality.Finding{
				Message: lang.T("The photo is not framed as ICAO asks: %v is out of range.", "A foto não tem o enquadramento ICAO: %v está fora da faixa.").Fill(bound.what),
				Advice:  cropOrAdapt,
			}.Against(bound.value, lang.T("from %g to %g", "de %g a %g").Fill(bound.span.Min, bound.span.Max)))
		}
	}
	if file.Format != capture.JPEG && file.Format != capture.PNG {
		v.add(code(capture.Unsupported), quality.Error, quality.Finding{
			Message: lang.T("MI-CIN takes the photo only as JPEG or PNG.", "O MI-CIN só admite a foto em JPEG ou PNG."), Advice: cropOrAdapt,
		})
	}
	if size := len(file.Data); size > portrait.MaxPrintBytes {
		v.add(code(capture.TooLarge), quality.Error, quality.Finding{
			Message: lang.T("The photo's file is larger than MI-CIN allows.", "O arquivo da foto é maior do que o MI-CIN permite."), Advice: cropOrAdapt,
		}.Against(float64(size), lang.T("at most %d bytes", "no máximo %d bytes").Fill(portrait.MaxPrintBytes)))
	}
}
