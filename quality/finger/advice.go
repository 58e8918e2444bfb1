package finger

import (
	"strings"

	"ficha/internal/lang"
	"ficha/quality"
)

const (
	codeBlank       = "finger.blank"
	codeLowQuality  = "finger.low_quality"
	codeSmallArea   = "finger.small_area"
	codeTooDry      = "finger.too_dry"
	codeTooWet      = "finger.too_wet"
	codeFewMinutiae = "finger.few_minutiae"
	codeOffCentre   = "finger.off_centre"
	codeResolution  = "finger.resolution"
	codeInverted    = "finger.inverted"
	codeSize        = "finger.size"
	codeFormat      = "finger.format"
	// codeNFIQ2 is listed as not assessed when NIST's program declines an image.
	codeNFIQ2 = "finger.nfiq2"
)

// advice is what an operator reads about one fault.
type advice struct {
	code            string
	message, remedy lang.Text
}

func (a advice) finding(severity quality.Severity, args ...any) quality.Finding {
	return quality.Finding{Code: a.code, Severity: severity, Message: a.message.Fill(args...), Advice: a.remedy}
}

func atLeast(limit float64, unit string) lang.Text {
	return lang.T("at least %g%s", "no mínimo %g%s").Fill(limit, strings.TrimRight(" "+unit, " "))
}

func atMost(limit float64, unit string) lang.Text {
	return lang.T("at most %g%s", "no máximo %g%s").Fill(limit, strings.TrimRight(" "+unit, " "))
}

// What is wrong with the finger or how it was laid down.
var (
	empty = advice{codeBlank,
		lang.T("The image is blank.", "A imagem está em branco."),
		lang.T("Lay the finger flat on the scanner and capture it again. If it cannot be printed, mark it XX or UP.",
			"Apoie o dedo no leitor e capture de novo. Se não for possível coletá-lo, marque XX ou UP.")}
	noRidges = advice{codeBlank,
		lang.T("The image shows no fingerprint ridges.", "A imagem não mostra cristas de uma impressão digital."),
		lang.T("Check that it is the right file. Clean the scanner, dry a wet finger or moisten a dry one, and capture it again. If it has no ridges, mark it UP.",
			"Confira se é o arquivo certo. Limpe o leitor, seque o dedo úmido ou umedeça o ressecado, e capture de novo. Se ele não tiver cristas, marque UP.")}
	partialEmpty = advice{codeBlank, empty.message,
		lang.T("Capture what is left of the finger, or send the code XX without an image.",
			"Capture o que resta do dedo ou envie o código XX sem imagem.")}
	partialWithoutRidges = advice{codeBlank, noRidges.message,
		lang.T("A reviewer will confirm that it shows what is left of the finger.", "Um revisor confirmará que ela mostra o que resta do dedo.")}
	lowQuality = advice{codeLowQuality,
		lang.T("The print is too poor to identify anyone.", "A impressão está ruim demais para identificar alguém."),
		lang.T("Clean the finger and the scanner, press evenly and keep still.", "Limpe o dedo e o leitor, pressione por igual e não mexa o dedo.")}
	worn = advice{codeLowQuality,
		lang.T("The finger left a mark, but its ridges cannot be made out.", "O dedo deixou uma marca, mas não se distinguem suas cristas."),
		lang.T("Dry a wet finger or moisten a dry one, press evenly and capture it again.",
			"Seque o dedo úmido ou umedeça o ressecado, pressione por igual e capture de novo.")}
	fairQuality = advice{codeLowQuality,
		lang.T("The print is usable, but only fair.", "A impressão serve, mas é apenas regular."),
		lang.T("Another try, with a clean finger and even pressure, may give a better one.",
			"Outra tentativa, com o dedo limpo e pressão uniforme, pode sair melhor.")}
	smallArea = advice{codeSmallArea,
		lang.T("Too little of the finger touched the scanner.", "Uma parte muito pequena do dedo tocou o leitor."),
		lang.T("Lay the whole pad of the finger flat, not just its tip.", "Apoie toda a polpa do dedo, e não só a ponta.")}
	tooDry = advice{codeTooDry,
		lang.T("The ridges are thin and broken: the finger is dry or pressed too lightly.",
			"As cristas estão finas e falhadas: o dedo está seco ou foi pressionado de leve."),
		lang.T("Moisten the finger slightly and press a little harder.", "Umedeça levemente o dedo e pressione um pouco mais.")}
	tooFaint = advice{codeTooDry,
		lang.T("The ridges are faint: the finger is dry or pressed too lightly.",
			"As cristas estão apagadas: o dedo está seco ou foi pressionado de leve."),
		tooDry.remedy}
	tooWet = advice{codeTooWet,
		lang.T("The ridges run together: the finger is wet or pressed too hard.",
			"As cristas estão empastadas: o dedo está úmido ou foi pressionado demais."),
		lang.T("Dry the finger and the scanner, and press more lightly.", "Seque o dedo e o leitor e pressione com menos força.")}
	fewMinutiae = advice{codeFewMinutiae,
		lang.T("The print shows too few minutiae to be compared.", "A impressão tem poucas minúcias para ser comparada."),
		lang.T("Lay the finger flat, with the centre of its pattern on the scanner.", "Apoie o dedo com o centro do desenho sobre o leitor.")}
	notCentred = advice{codeOffCentre,
		lang.T("The finger is off centre.", "O dedo está fora do centro."),
		lang.T("Place the finger in the middle of the scanner.", "Posicione o dedo no meio do leitor.")}
)

// What is wrong with the scanner's settings.
var (
	scanAt500 = lang.T("Capture at 500 dpi, and have the kiosk state the scanner's true resolution.",
		"Capture a 500 dpi e faça o posto informar a resolução real do leitor.")

	statedTooCoarse = advice{codeResolution,
		lang.T("The resolution is given as %g dpi, and an image is never enlarged.", "A resolução informada é de %g dpi, e uma imagem nunca é ampliada."),
		scanAt500}
	ridgesTooFine = advice{codeResolution,
		lang.T("The ridges are too close together for 500 dpi: the true resolution is lower.",
			"As cristas estão próximas demais para 500 dpi: a resolução real é menor."),
		scanAt500}
	ridgesTooWide = advice{codeResolution,
		lang.T("The ridges are too far apart for 500 dpi: the true resolution is higher, or this is not a fingerprint.",
			"As cristas estão afastadas demais para 500 dpi: a resolução real é maior, ou isto não é uma impressão digital."),
		scanAt500}
	ridgesRatherFine = advice{codeResolution,
		lang.T("The ridges are unusually close together for the stated resolution.", "As cristas estão mais próximas que o normal para a resolução informada."),
		lang.T("Confirm that the scanner works at 500 dpi.", "Confirme que o leitor trabalha a 500 dpi.")}
	resolutionUnstated = advice{codeResolution,
		lang.T("No usable resolution is stated. The spacing of the ridges agrees with 500 dpi.",
			"Nenhuma resolução válida foi informada. O espaçamento das cristas condiz com 500 dpi."),
		lang.T("Have the kiosk state the scanner's resolution.", "Faça o posto informar a resolução do leitor.")}
	resolutionDoubtful = advice{codeResolution,
		lang.T("No usable resolution is stated. The ridges are close together, so it may be below 500 dpi.",
			"Nenhuma resolução válida foi informada. As cristas estão próximas, então ela pode ser menor que 500 dpi."),
		resolutionUnstated.remedy}
)

// What the profile may mend. Each message is followed by adapted or notAdapted.
var (
	adapted    = lang.T("The delivered image is adapted.", "A imagem entregue é adaptada.")
	notAdapted = lang.T("This profile does not adapt images.", "Este perfil não adapta imagens.")

	statedTooFine = advice{codeResolution,
		lang.T("The resolution is %g dpi, not 500.", "A resolução é de %g dpi, e não 500."),
		scanAt500}
	seemsTooFine = advice{codeResolution,
		lang.T("No usable resolution is stated, and the spacing of the ridges points to %g dpi, not 500.",
			"Nenhuma resolução válida foi informada, e o espaçamento das cristas indica %g dpi, e não 500."),
		scanAt500}
	whiteOnBlack = advice{codeInverted,
		lang.T("The ridges are white on black.", "As cristas estão em branco sobre preto."),
		lang.T("Set the scanner to dark ridges on a light background.", "Configure o leitor para cristas escuras sobre fundo claro.")}
	wrongSize = advice{codeSize,
		lang.T("At 500 dpi the image is %dx%d pixels, not 600x640.", "A 500 dpi a imagem tem %dx%d pixels, e não 600x640."),
		lang.T("Set the scanner to 600 pixels wide by 640 high.", "Configure o leitor para 600 pixels de largura por 640 de altura.")}
	wrongFormat = advice{codeFormat,
		lang.T("The file is not WSQ, PNG or JPEG.", "O arquivo não é WSQ, PNG nem JPEG."),
		lang.T("Have the kiosk save prints as WSQ.", "Faça o posto salvar as impressões em WSQ.")}
	tooManyBytes = advice{codeFormat,
		lang.T("The file is over 500,000 characters in base64.", "O arquivo passa de 500.000 caracteres em base64."),
		wrongFormat.remedy}
)
