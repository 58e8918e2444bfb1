//go:build deps

// Package deps pins modules ahead of the code that imports them.
package deps

import (
	_ "codeberg.org/go-pdf/fpdf"
	_ "github.com/Kagami/go-face"
	_ "github.com/ThalesGroup/crypto11"
	_ "github.com/alecthomas/kong"
	_ "github.com/boombuler/barcode/qr"
	_ "github.com/chromedp/chromedp"
	_ "github.com/danielgtaylor/huma/v2"
	_ "github.com/gen2brain/go-fitz"
	_ "github.com/go-jose/go-jose/v4"
	_ "github.com/google/flatbuffers/go"
	_ "github.com/hibiken/asynq"
	_ "github.com/jackc/pgx/v5/stdlib"
	_ "github.com/makiuchi-d/gozxing/qrcode"
	_ "github.com/miekg/pkcs11"
	_ "github.com/minio/minio-go/v7"
	_ "github.com/prometheus/client_golang/prometheus/promhttp"
	_ "github.com/redis/go-redis/v9"
	_ "github.com/santhosh-tekuri/jsonschema/v6"
	_ "github.com/schollz/progressbar/v3"
	_ "github.com/skip2/go-qrcode"
	_ "github.com/standard-webhooks/standard-webhooks/libraries/go"
	_ "gocv.io/x/gocv"
	_ "golang.org/x/crypto/cryptobyte"
	_ "golang.org/x/image/font/opentype"
	_ "golang.org/x/sync/errgroup"
	_ "golang.org/x/sys/cpu"
	_ "golang.org/x/term"
	_ "golang.org/x/text/language"
	_ "golang.org/x/time/rate"
	_ "google.golang.org/protobuf/encoding/protowire"
	_ "modernc.org/sqlite"
	_ "software.sslmate.com/src/go-pkcs12"
)
