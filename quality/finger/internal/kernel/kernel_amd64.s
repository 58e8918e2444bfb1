//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Shuffles that give each pixel its left or right neighbour, or itself at the block's edge.
DATA leftOf<>+0(SB)/8, $0x0605040302010000
DATA leftOf<>+8(SB)/8, $0x0e0d0c0b0a090807
GLOBL leftOf<>(SB), RODATA|NOPTR, $16
DATA rightOf<>+0(SB)/8, $0x0807060504030201
DATA rightOf<>+8(SB)/8, $0x0f0f0e0d0c0b0a09
GLOBL rightOf<>(SB), RODATA|NOPTR, $16

// The weight of each column's difference: 2 at the edges, where it is one-sided.
DATA weights<>+0(SB)/8, $0x0101010101010102
DATA weights<>+8(SB)/8, $0x0101010101010101
DATA weights<>+16(SB)/8, $0x0101010101010101
DATA weights<>+24(SB)/8, $0x0201010101010101
GLOBL weights<>(SB), RODATA|NOPTR, $32

// HALF adds 16 pixels at an offset in the row. Y0 holds their x differences, X13 the shift that doubles y differences.
#define HALF(offset, weight) \
	VPMULLW   weight, Y0, Y0   \
	VPMOVZXBW offset(R9), Y1   \
	VPMOVZXBW offset(R8), Y2   \
	VPSUBW    Y2, Y1, Y1       \
	VPSLLW    X13, Y1, Y1      \
	VPMOVZXBW offset(SI), Y2   \
	VPADDW    Y2, Y6, Y6       \
	VPMADDWD  Y2, Y2, Y2       \
	VPADDD    Y2, Y7, Y7       \
	VPMADDWD  Y0, Y0, Y2       \
	VPADDD    Y2, Y8, Y8       \
	VPMADDWD  Y1, Y1, Y2       \
	VPADDD    Y2, Y9, Y9       \
	VPMADDWD  Y0, Y1, Y2       \
	VPADDD    Y2, Y10, Y10

// ROW adds the row at SI, whose neighbours are at R8 and R9.
#define ROW \
	VMOVDQU   (SI), X1             \
	VPSHUFB   leftOf<>(SB), X1, X1 \
	VPMOVZXBW X1, Y1               \
	VPMOVZXBW 1(SI), Y0            \
	VPSUBW    Y1, Y0, Y0           \
	HALF(0, Y11)                   \
	VMOVDQU   16(SI), X0           \
	VPSHUFB   rightOf<>(SB), X0, X0 \
	VPMOVZXBW X0, Y0               \
	VPMOVZXBW 15(SI), Y1           \
	VPSUBW    Y1, Y0, Y0           \
	HALF(16, Y12)

// func momentsAVX2(m *Moments, pix *byte, stride int)
TEXT ·momentsAVX2(SB), NOSPLIT, $0-24
	MOVQ      m+0(FP), DI
	MOVQ      pix+8(FP), SI
	MOVQ      stride+16(FP), DX
	VPXOR     Y6, Y6, Y6
	VPXOR     Y7, Y7, Y7
	VPXOR     Y8, Y8, Y8
	VPXOR     Y9, Y9, Y9
	VPXOR     Y10, Y10, Y10
	VPMOVZXBW weights<>+0(SB), Y11
	VPMOVZXBW weights<>+16(SB), Y12
	MOVQ      $1, AX
	VMOVQ     AX, X13
	MOVQ      SI, R8
	LEAQ      (SI)(DX*1), R9
	ROW
	VPXOR     X13, X13, X13
	MOVQ      $(const_Block-2), CX

inner:
	MOVQ SI, R8
	ADDQ DX, SI
	ADDQ DX, R9
	ROW
	DECQ CX
	JNZ  inner

	VMOVQ AX, X13
	MOVQ  SI, R8
	MOVQ  R9, SI
	ROW

	VPCMPEQW     Y0, Y0, Y0
	VPSRLW       $15, Y0, Y0
	VPMADDWD     Y0, Y6, Y6
	VPHADDD      Y7, Y6, Y6
	VPHADDD      Y9, Y8, Y8
	VPHADDD      Y8, Y6, Y6
	VEXTRACTI128 $1, Y6, X0
	VPADDD       X0, X6, X6
	VMOVDQU      X6, Moments_Sum(DI)
	VEXTRACTI128 $1, Y10, X0
	VPADDD       X0, X10, X0
	VPHADDD      X0, X0, X0
	VPHADDD      X0, X0, X0
	VMOVD        X0, Moments_XY(DI)
	VZEROUPPER
	RET

// func sumAVX2(row *byte, n int) int
TEXT ·sumAVX2(SB), NOSPLIT, $0-24
	MOVQ  row+0(FP), SI
	MOVQ  n+8(FP), CX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1

next:
	VPSADBW -32(SI)(CX*1), Y1, Y2
	VPADDQ  Y2, Y0, Y0
	SUBQ    $32, CX
	JNZ     next

	VEXTRACTI128 $1, Y0, X1
	VPADDQ       X1, X0, X0
	VPSRLDQ      $8, X0, X1
	VPADDQ       X1, X0, X0
	VMOVQ        X0, ret+16(FP)
	VZEROUPPER
	RET

// func accumulateAVX2(sums *int32, row *byte, n int)
TEXT ·accumulateAVX2(SB), NOSPLIT, $0-24
	MOVQ sums+0(FP), DI
	MOVQ row+8(FP), SI
	MOVQ n+16(FP), CX

next:
	VPMOVZXBD (SI), Y0
	VPMOVZXBD 8(SI), Y1
	VPADDD    (DI), Y0, Y0
	VPADDD    32(DI), Y1, Y1
	VMOVDQU   Y0, (DI)
	VMOVDQU   Y1, 32(DI)
	ADDQ      $16, SI
	ADDQ      $64, DI
	SUBQ      $16, CX
	JNZ       next
	VZEROUPPER
	RET
