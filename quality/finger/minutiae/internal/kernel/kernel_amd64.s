//go:build !purego

#include "textflag.h"

// The cell kernels keep two rows of eight samples in a register. DX holds the stride in bytes.

// ROWS loads the rows at p and p+DX.
#define ROWS(offset, p, x, y) \
	VMOVDQU     offset(p), x; \
	VINSERTI128 $1, offset(p)(DX*1), y, y

// STORE writes the rows at p and p+DX, and moves p down two rows.
#define STORE(x, y, p) \
	VMOVDQU      x, (p); \
	VEXTRACTI128 $1, y, (p)(DX*1); \
	LEAQ         (p)(DX*2), p

// TAP points AX and BX at the samples ahead of and behind SI, for the tap at R8.
#define TAP \
	MOVWQSX 2(R8), AX; \
	MOVWQSX (R8), BX; \
	IMULQ   DX, AX; \
	LEAQ    (AX)(BX*2), AX; \
	MOVQ    SI, BX; \
	SUBQ    AX, BX; \
	ADDQ    SI, AX

// func widenAVX2(dst *int16, src *uint8, n int)
TEXT ·widenAVX2(SB), NOSPLIT, $0-24
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ n+16(FP), CX

next:
	VPMOVZXBW (SI), Y0
	VPSLLW    $6, Y0, Y0
	VMOVDQU   Y0, (DI)
	ADDQ      $16, SI
	ADDQ      $32, DI
	SUBQ      $16, CX
	JG        next
	VZEROUPPER
	RET

#define WEIGH(offset, sum) \
	VMOVDQU   offset(AX), Y8; \
	VPADDW    offset(BX), Y8, Y8; \
	VPMULHRSW Y14, Y8, Y8; \
	VPADDW    Y8, sum, sum

// func accumulateAVX2(dst, src *int16, vectors, stride int, taps []Tap)
TEXT ·accumulateAVX2(SB), NOSPLIT, $0-56
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ vectors+16(FP), R9
	MOVQ stride+24(FP), DX
	ADDQ DX, DX

four:
	CMPQ    R9, $4
	JL      one
	MOVQ    taps_base+32(FP), R8
	MOVQ    taps_len+40(FP), CX
	VMOVDQU (DI), Y0
	VMOVDQU 32(DI), Y1
	VMOVDQU 64(DI), Y2
	VMOVDQU 96(DI), Y3

fourTap:
	TAP
	VPBROADCASTW 4(R8), Y14
	WEIGH(0, Y0)
	WEIGH(32, Y1)
	WEIGH(64, Y2)
	WEIGH(96, Y3)
	ADDQ         $8, R8
	DECQ         CX
	JNZ          fourTap
	VMOVDQU      Y0, (DI)
	VMOVDQU      Y1, 32(DI)
	VMOVDQU      Y2, 64(DI)
	VMOVDQU      Y3, 96(DI)
	ADDQ         $128, SI
	ADDQ         $128, DI
	SUBQ         $4, R9
	JMP          four

one:
	TESTQ   R9, R9
	JLE     done
	MOVQ    taps_base+32(FP), R8
	MOVQ    taps_len+40(FP), CX
	VMOVDQU (DI), Y0

oneTap:
	TAP
	VPBROADCASTW 4(R8), Y14
	WEIGH(0, Y0)
	ADDQ         $8, R8
	DECQ         CX
	JNZ          oneTap
	VMOVDQU      Y0, (DI)
	ADDQ         $32, SI
	ADDQ         $32, DI
	DECQ         R9
	JMP          one

done:
	VZEROUPPER
	RET

#define RESPOND(even, odd) \
	ROWS(0, AX, X8, Y8); \
	ROWS(0, BX, X9, Y9); \
	VPADDW    Y9, Y8, Y10; \
	VPSUBW    Y9, Y8, Y11; \
	VPMULHRSW Y13, Y10, Y10; \
	VPMULHRSW Y14, Y11, Y11; \
	VPADDW    Y10, even, even; \
	VPADDW    Y11, odd, odd; \
	LEAQ      (AX)(DX*2), AX; \
	LEAQ      (BX)(DX*2), BX

// func filterAVX2(even, odd, src *int16, stride int, taps []Tap)
TEXT ·filterAVX2(SB), NOSPLIT, $0-56
	MOVQ  src+16(FP), SI
	MOVQ  stride+24(FP), DX
	MOVQ  taps_base+32(FP), R8
	MOVQ  taps_len+40(FP), CX
	ADDQ  DX, DX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3
	VPXOR Y4, Y4, Y4
	VPXOR Y5, Y5, Y5
	VPXOR Y6, Y6, Y6
	VPXOR Y7, Y7, Y7

next:
	TAP
	VPBROADCASTW 4(R8), Y13
	VPBROADCASTW 6(R8), Y14
	RESPOND(Y0, Y4)
	RESPOND(Y1, Y5)
	RESPOND(Y2, Y6)
	RESPOND(Y3, Y7)
	ADDQ         $8, R8
	DECQ         CX
	JNZ          next

	MOVQ even+0(FP), DI
	STORE(X0, Y0, DI)
	STORE(X1, Y1, DI)
	STORE(X2, Y2, DI)
	STORE(X3, Y3, DI)
	MOVQ odd+8(FP), DI
	STORE(X4, Y4, DI)
	STORE(X5, Y5, DI)
	STORE(X6, Y6, DI)
	STORE(X7, Y7, DI)
	VZEROUPPER
	RET

#define PRODUCT(a, b, sum) \
	VPMADDWD a, b, Y9; \
	VPADDD   Y9, sum, sum

// func measureAVX2(m *Moments, src *int16, stride int)
TEXT ·measureAVX2(SB), NOSPLIT, $0-24
	MOVQ  src+8(FP), SI
	MOVQ  stride+16(FP), DX
	ADDQ  DX, DX
	MOVQ  SI, AX
	SUBQ  DX, AX
	ROWS(0, AX, X4, Y4)
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3
	MOVQ  $4, CX

next:
	LEAQ    (AX)(DX*2), AX
	ROWS(0, AX, X5, Y5)
	VPSUBW  Y4, Y5, Y6     // down the columns
	VMOVDQA Y5, Y4
	ROWS(2, SI, X7, Y7)
	ROWS(-2, SI, X8, Y8)
	VPSUBW  Y8, Y7, Y7     // along the rows
	ROWS(0, SI, X8, Y8)
	PRODUCT(Y7, Y7, Y0)
	PRODUCT(Y6, Y6, Y1)
	PRODUCT(Y6, Y7, Y2)
	PRODUCT(Y8, Y8, Y3)
	LEAQ    (SI)(DX*2), SI
	DECQ    CX
	JNZ     next

	VPHADDD      Y1, Y0, Y0
	VPHADDD      Y3, Y2, Y2
	VPHADDD      Y2, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPADDD       X1, X0, X0
	MOVQ         m+0(FP), DI
	VMOVDQU      X0, (DI)
	VZEROUPPER
	RET

// func stretchAVX2(cell *int16, stride, limit, gain int)
TEXT ·stretchAVX2(SB), NOSPLIT, $0-32
	MOVQ         cell+0(FP), DI
	MOVQ         stride+8(FP), DX
	ADDQ         DX, DX
	MOVQ         limit+16(FP), AX
	VMOVQ        AX, X1
	VPBROADCASTW X1, Y1
	MOVQ         gain+24(FP), AX
	VMOVQ        AX, X3
	VPBROADCASTW X3, Y3
	VPXOR        Y2, Y2, Y2
	VPSUBW       Y1, Y2, Y2
	MOVQ         $4, CX

next:
	ROWS(0, DI, X0, Y0)
	VPMAXSW Y2, Y0, Y0
	VPMINSW Y1, Y0, Y0
	VPMULLW Y3, Y0, Y0
	VPSRAW  $4, Y0, Y0
	STORE(X0, Y0, DI)
	DECQ    CX
	JNZ     next
	VZEROUPPER
	RET

// SIGNS puts the sign bits of the next four rows in r.
#define SIGNS(r) \
	ROWS(0, SI, X0, Y0); \
	LEAQ      (SI)(DX*2), SI; \
	ROWS(0, SI, X1, Y1); \
	LEAQ      (SI)(DX*2), SI; \
	VPACKSSWB Y1, Y0, Y0; \
	VPERMQ    $0xD8, Y0, Y0; \
	VPMOVMSKB Y0, r

// func signsAVX2(src *int16, stride int) uint64
TEXT ·signsAVX2(SB), NOSPLIT, $0-24
	MOVQ src+0(FP), SI
	MOVQ stride+8(FP), DX
	ADDQ DX, DX
	SIGNS(AX)
	SIGNS(BX)
	SHLQ $32, BX
	ORQ  BX, AX
	MOVQ AX, ret+16(FP)
	VZEROUPPER
	RET

// func blendAVX2(dst, before, middle, after *float32, n int)
TEXT ·blendAVX2(SB), NOSPLIT, $0-40
	MOVQ         dst+0(FP), DI
	MOVQ         before+8(FP), R8
	MOVQ         middle+16(FP), R9
	MOVQ         after+24(FP), R10
	MOVQ         n+32(FP), CX
	MOVQ         $0x3E800000, AX // 0.25
	VMOVQ        AX, X2
	VBROADCASTSS X2, Y2
	XORQ         AX, AX

next:
	VMOVUPS (R8)(AX*4), Y0
	VADDPS  (R10)(AX*4), Y0, Y0
	VMOVUPS (R9)(AX*4), Y1
	VADDPS  Y1, Y1, Y1
	VADDPS  Y1, Y0, Y0
	VMULPS  Y2, Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JL      next
	VZEROUPPER
	RET
