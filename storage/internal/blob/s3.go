package blob

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"net/url"
	"path"
	"strings"
	"time"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/credentials"

	"ficha/internal/lang"
)

const (
	s3Tries   = 2
	s3Timeout = 10 * time.Second
	// s3BytesPerSecond is the slowest link on which a large blob still arrives in time.
	s3BytesPerSecond = 2 << 20
	maxBlobBytes     = 256 << 20
	defaultBucket    = "ficha"
	defaultRegion    = "us-east-1"
)

// S3 is a Store in a bucket.
type S3 struct {
	client         *minio.Client
	bucket, prefix string
}

// OpenS3 reads a URL such as https://KEY:SECRET@host:9000/bucket/prefix?region=R, and makes the bucket if it is absent.
// Without a key in the URL it takes the usual AWS_* or MINIO_* variables.
func OpenS3(ctx context.Context, address string) (*S3, error) {
	u, err := url.Parse(address)
	if err != nil || u.Host == "" || (u.Scheme != "http" && u.Scheme != "https") {
		return nil, lang.Errorf("FICHA_S3_URL must look like https://KEY:SECRET@host:9000/bucket, with special characters percent-encoded",
			"FICHA_S3_URL deve ter a forma https://CHAVE:SEGREDO@host:9000/bucket, com os caracteres especiais codificados")
	}
	creds := credentials.NewChainCredentials([]credentials.Provider{&credentials.EnvAWS{}, &credentials.EnvMinio{}})
	if secret, ok := u.User.Password(); ok {
		creds = credentials.NewStaticV4(u.User.Username(), secret, "")
	}
	region := cmp.Or(u.Query().Get("region"), defaultRegion)
	client, err := minio.New(u.Host, &minio.Options{Creds: creds, Secure: u.Scheme == "https", Region: region, MaxRetries: s3Tries})
	if err != nil {
		return nil, err
	}
	bucket, prefix, _ := strings.Cut(strings.Trim(u.Path, "/"), "/")
	s := &S3{client, cmp.Or(bucket, defaultBucket), prefix}
	if err = s.Ping(ctx); errors.Is(err, errNoBucket) {
		if err = client.MakeBucket(ctx, s.bucket, minio.MakeBucketOptions{Region: region}); err != nil && s.Ping(ctx) == nil {
			err = nil // Another node made it first.
		}
	}
	if err != nil {
		return nil, lang.Errorf("cannot use the bucket %s at %s (%v); check FICHA_S3_URL and that the server runs",
			"não foi possível usar o bucket %s em %s (%v); confira FICHA_S3_URL e se o servidor está no ar", s.bucket, u.Host, err)
	}
	return s, nil
}

var errNoBucket = errors.New("the bucket does not exist")

func timeFor(size int64) time.Duration {
	return s3Timeout + time.Duration(size/s3BytesPerSecond)*time.Second
}

// Put implements Store. The server checks the MD5, so that a blob damaged on the way is never acknowledged.
func (s *S3) Put(ctx context.Context, name string, data []byte) error {
	ctx, cancel := context.WithTimeout(ctx, timeFor(int64(len(data))))
	defer cancel()
	_, err := s.client.PutObject(ctx, s.bucket, path.Join(s.prefix, name), bytes.NewReader(data), int64(len(data)),
		minio.PutObjectOptions{DisableMultipart: true, DisableContentSha256: true, SendContentMd5: true})
	return err
}

// Get implements Store.
func (s *S3) Get(ctx context.Context, name string) ([]byte, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	deadline := time.AfterFunc(s3Timeout, cancel)
	defer deadline.Stop()
	body, info, _, err := minio.Core{Client: s.client}.GetObject(ctx, s.bucket, path.Join(s.prefix, name), minio.GetObjectOptions{})
	if response, ok := errors.AsType[minio.ErrorResponse](err); ok && response.Code == minio.NoSuchKey {
		return nil, ErrMissing
	}
	if err != nil {
		return nil, err
	}
	defer body.Close()
	if info.Size < 0 || info.Size > maxBlobBytes {
		return nil, errors.New("the blob has an impossible size")
	}
	deadline.Reset(timeFor(info.Size))
	data := make([]byte, info.Size)
	_, err = io.ReadFull(body, data)
	return data, err
}

// Delete implements Store.
func (s *S3) Delete(ctx context.Context, name string) error {
	ctx, cancel := context.WithTimeout(ctx, s3Timeout)
	defer cancel()
	return s.client.RemoveObject(ctx, s.bucket, path.Join(s.prefix, name), minio.RemoveObjectOptions{})
}

// Ping implements Store.
func (s *S3) Ping(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, s3Timeout)
	defer cancel()
	exists, err := s.client.BucketExists(ctx, s.bucket)
	if err == nil && !exists {
		return errNoBucket
	}
	return err
}
