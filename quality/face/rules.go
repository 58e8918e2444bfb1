package face

import (
	"slices"

	"ficha/internal/lang"
	p "ficha/internal/portrait"
	"ficha/quality"
)

var (
	withinDegrees = lang.T("within %g degrees", "até %g graus")
	noMoreThan    = lang.T("at most %g", "no máximo %g")
	noLessThan    = lang.T("at least %g", "no mínimo %g")

	moreLight  = lang.T("Put more light on the face, or raise the camera's exposure.", "Ilumine mais o rosto ou aumente a exposição da câmera.")
	lessLight  = lang.T("Dim the light, or lower the camera's exposure.", "Diminua a luz ou reduza a exposição da câmera.")
	betterJPEG = lang.T("Send the camera's own file, or save it at a higher JPEG quality.", "Envie o arquivo original da câmera ou salve com qualidade JPEG maior.")
	plainWall  = lang.T("Stand before a plain, evenly lit backdrop, a step away from it.", "Fique diante de um fundo liso e bem iluminado, a um passo dele.")
	relax      = lang.T("Relax the face and keep the lips together, without smiling.", "Relaxe o rosto e mantenha os lábios fechados, sem sorrir.")
	blurred    = lang.T("The face is blurred.", "O rosto está desfocado ou tremido.")
	holdStill  = lang.T("Hold still, and focus on the eyes with a clean lens.", "Fique imóvel e focalize os olhos, com a lente limpa.")
	crushed    = lang.T("The photo is too heavily compressed.", "A foto está comprimida demais.")

	// These measures read fine detail in the eyes, and these read the colours of skin and hair.
	inTheEyes = []p.Measure{p.Gaze, p.RedEye, p.Glare}
	byColour  = []p.Measure{p.ColourCast, p.RedEye, p.Covered, p.HeadCovering}
)

// rules lists causes before their consequences, so that the applicant is told what to change and no more.
func rules(l quality.FaceLimits) []rule {
	return slices.Concat(cameraRules(l), poseRules(l), eyeRules(l), visibilityRules(l), faceRules(l), sceneRules(l))
}

func cameraRules(l quality.FaceLimits) []rule {
	ofCompression := []p.Measure{p.Blur, p.FineDetail, p.BackgroundEdges, p.Colourfulness, p.ColourCast, p.Gaze, p.Covered, p.HeadCovering, p.SideLight, p.Grimace}
	return []rule{
		{code: compression, measure: p.Quantisation, limit: atMost(l.Quantisation), wording: noMoreThan, message: crushed, advice: betterJPEG, spoils: ofCompression},
		{code: compression, measure: p.Blockiness, limit: atMost(l.Blockiness), wording: noMoreThan, message: crushed, advice: betterJPEG, spoils: ofCompression},
		{
			code: underexposed, measure: p.Highlights, limit: atLeast(l.Highlights), wording: noLessThan,
			message: lang.T("The photo is too dark.", "A foto está escura demais."), advice: moreLight,
			spoils: slices.Concat(byColour, []p.Measure{p.Colourfulness, p.LensDarkness, p.Gaze, p.Smile, p.Grimace}),
		},
	}
}

func poseRules(l quality.FaceLimits) []rule {
	return []rule{
		{
			code: yaw, measure: p.Yaw, limit: atMost(l.Yaw), wording: withinDegrees,
			message:  lang.T("The head is turned to one side.", "A cabeça está virada para o lado."),
			advice:   lang.T("Face the camera: turn your head to your left.", "Fique de frente para a câmera: vire a cabeça para a sua esquerda."),
			opposite: lang.T("Face the camera: turn your head to your right.", "Fique de frente para a câmera: vire a cabeça para a sua direita."),
			spoils:   []p.Measure{p.Gaze, p.SideLight, p.OtherEyeOpening, p.Grimace, p.EyeWhite},
		},
		{
			code: pitch, measure: p.Pitch, limit: atMost(l.Pitch), wording: withinDegrees,
			message:  lang.T("The chin is raised or lowered.", "O queixo está levantado ou abaixado."),
			advice:   lang.T("Lower your chin, with the camera at eye level.", "Abaixe o queixo, com a câmera na altura dos olhos."),
			opposite: lang.T("Raise your chin, with the camera at eye level.", "Levante o queixo, com a câmera na altura dos olhos."),
			spoils:   []p.Measure{p.Gaze, p.Grimace},
		},
		{
			code: roll, measure: p.Roll, limit: atMost(l.Roll), wording: withinDegrees,
			message: lang.T("The head leans towards one shoulder.", "A cabeça está inclinada para um dos ombros."),
			advice:  lang.T("Hold your head upright, and level the camera.", "Mantenha a cabeça reta e nivele a câmera."),
		},
	}
}

func eyeRules(l quality.FaceLimits) []rule {
	hidden := slices.Concat(inTheEyes, []p.Measure{p.EyeWhite, p.Shadows, p.LensDarkness, p.OtherEyeOpening, p.Grimace})
	openBoth := lang.T("Open both eyes and look at the camera.", "Abra os dois olhos e olhe para a câmera.")
	return []rule{
		{
			code: eyesClosed, measure: p.EyeOpening, limit: atLeast(l.EyeOpening), wording: noLessThan,
			message: lang.T("The eyes are closed, or nearly.", "Os olhos estão fechados ou quase."), advice: openBoth, spoils: append([]p.Measure{p.Blur, p.FineDetail}, hidden...),
		},
		{
			code: sunglasses, measure: p.LensDarkness, limit: atMost(l.LensDarkness), wording: noMoreThan,
			message: lang.T("Dark or tinted lenses seem to hide the eyes.", "Lentes escuras ou coloridas parecem esconder os olhos."),
			advice:  lang.T("Take off the glasses.", "Tire os óculos."), spoils: append([]p.Measure{p.ColourCast, p.WashedOut, p.Covered}, hidden...),
		},
		{
			code: eyesClosed, measure: p.OtherEyeOpening, limit: atLeast(l.OtherEyeOpening), wording: noLessThan,
			message: lang.T("One eye is closed, or nearly.", "Um dos olhos está fechado ou quase."), advice: openBoth, spoils: []p.Measure{p.Gaze, p.Grimace},
		},
	}
}

func visibilityRules(l quality.FaceLimits) []rule {
	ofBlur := append([]p.Measure{p.Grimace, p.Covered, p.EyeWhite, p.Shadows}, inTheEyes...)
	ofExcess := slices.Concat(byColour, inTheEyes, []p.Measure{p.Colourfulness, p.BackgroundUneven, p.Blur, p.FineDetail, p.Smile, p.Grimace})
	return []rule{
		{
			code: overexposed, measure: p.WashedOut, limit: atMost(l.WashedOut), wording: noMoreThan,
			message: lang.T("The photo is too bright.", "A foto está clara demais."), advice: lessLight, spoils: ofExcess,
		},
		{
			code: blur, measure: p.Blur, limit: atMost(l.Blur), wording: lang.T("at most %g mm", "no máximo %g mm"),
			message: blurred, advice: holdStill, spoils: ofBlur,
		},
		{code: blur, measure: p.FineDetail, limit: atLeast(l.FineDetail), wording: noLessThan, message: blurred, advice: holdStill, spoils: ofBlur},
		{
			code: underexposed, measure: p.EyeWhite, limit: atLeast(l.EyeWhite), wording: noLessThan,
			message: lang.T("Too little light reaches the face.", "Chega pouca luz ao rosto."), advice: moreLight,
			spoils: []p.Measure{p.ColourCast, p.Covered, p.Smile, p.Grimace},
		},
		{
			code: colour, measure: p.Colourfulness, limit: atLeast(l.Colourfulness), wording: noLessThan,
			message: lang.T("The photo has no colour.", "A foto não tem cor."),
			advice:  lang.T("Take the photo in colour, with no filter.", "Tire a foto em cores, sem filtro."), spoils: byColour,
		},
		{
			code: colour, measure: p.ColourCast, limit: atMost(l.ColourCast), wording: noMoreThan,
			message: lang.T("The colours are not natural.", "As cores não estão naturais."),
			advice:  lang.T("Use white light, and set the camera's white balance.", "Use luz branca e ajuste o balanço de branco da câmera."),
			spoils:  []p.Measure{p.BackgroundUneven, p.RedEye, p.Clipped},
		},
		{
			code: overexposed, measure: p.Clipped, limit: atMost(l.Clipped), wording: noMoreThan,
			message: lang.T("Parts of the face are burnt out by the light.", "Partes do rosto estão estouradas pela luz."), advice: lessLight,
			spoils: append([]p.Measure{p.Covered}, inTheEyes...),
		},
		{
			code: overexposed, measure: p.Shadows, limit: atMost(l.Shadows), wording: noMoreThan,
			message: lang.T("The photo is washed out: even the pupils are pale.", "A foto está lavada: até as pupilas estão claras."), advice: lessLight,
			spoils: []p.Measure{p.Covered, p.Smile, p.Grimace},
		},
		{
			code: occlusion, measure: p.Covered, limit: atMost(l.Covered), wording: noMoreThan,
			message: lang.T("Something seems to cover part of the face.", "Algo parece cobrir parte do rosto."),
			advice:  lang.T("Keep masks, scarves, hands and hair off the face, from brows to chin.", "Mantenha máscaras, lenços, mãos e cabelo fora do rosto, das sobrancelhas ao queixo."),
			spoils:  []p.Measure{p.MouthOpening, p.Smile, p.Grimace, p.SideLight, p.Gaze},
		},
		{
			code: lighting, measure: p.SideLight, limit: atMost(l.SideLight), wording: noMoreThan,
			message: lang.T("One side of the face is darker than the other.", "Um lado do rosto está mais escuro que o outro."),
			advice:  lang.T("Light the face from the front, or equally from both sides.", "Ilumine o rosto de frente ou igualmente pelos dois lados."),
			spoils:  []p.Measure{p.BackgroundUneven},
		},
	}
}

func faceRules(l quality.FaceLimits) []rule {
	return []rule{
		{
			code: mouthOpen, measure: p.MouthOpening, limit: atMost(l.MouthOpening), wording: noMoreThan,
			message: lang.T("The mouth is open.", "A boca está aberta."),
			advice:  lang.T("Close your mouth, with no teeth showing.", "Feche a boca, sem mostrar os dentes."), spoils: []p.Measure{p.Grimace},
		},
		{
			code: expression, measure: p.Smile, limit: atMost(l.Smile), wording: noMoreThan,
			message: lang.T("The face seems to be smiling.", "O rosto parece estar sorrindo."), advice: relax,
		},
		{
			code: expression, measure: p.Grimace, limit: atMost(l.Grimace), wording: noMoreThan,
			message: lang.T("The expression does not seem neutral.", "A expressão não parece neutra."), advice: relax,
		},
		{
			code: glare, measure: p.Glare, limit: atMost(l.Glare), wording: noMoreThan,
			message: lang.T("A reflection seems to lie over the eyes.", "Um reflexo parece cobrir os olhos."),
			advice:  lang.T("Take off the glasses, or move the light.", "Tire os óculos ou mude a luz de lugar."), spoils: inTheEyes,
		},
		{
			code: gaze, measure: p.Gaze, limit: atMost(l.Gaze), wording: noMoreThan,
			message: lang.T("The eyes are looking away.", "O olhar está desviado."), advice: lang.T("Look straight at the lens.", "Olhe diretamente para a lente."),
		},
		{
			code: redEye, measure: p.RedEye, limit: atMost(l.RedEye), wording: noMoreThan,
			message: lang.T("The flash has made the pupils red.", "O flash deixou as pupilas vermelhas."),
			advice:  lang.T("Turn off the flash, or move it away from the lens.", "Desligue o flash ou afaste-o da lente."),
		},
	}
}

func sceneRules(l quality.FaceLimits) []rule {
	return []rule{
		{
			code: headCovering, measure: p.HeadCovering, limit: atMost(l.HeadCovering), wording: noMoreThan,
			message: lang.T("The head seems to be covered.", "A cabeça parece estar coberta."),
			advice: lang.T("Take off any hat, cap or band, or record a religious or medical exception.",
				"Tire chapéu, boné ou faixa, ou registre uma exceção religiosa ou médica."),
		},
		{
			code: background, measure: p.BackgroundEdges, limit: atMost(l.BackgroundEdges), wording: noMoreThan,
			message: lang.T("The background shows a pattern or objects.", "O fundo mostra desenhos ou objetos."), advice: plainWall,
		},
		{
			code: background, measure: p.BackgroundUneven, limit: atMost(l.BackgroundUneven), wording: noMoreThan,
			message: lang.T("The background has shadows or more than one colour.", "O fundo tem sombras ou mais de uma cor."), advice: plainWall,
		},
	}
}
