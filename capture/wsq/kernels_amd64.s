//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// Each routine mirrors its portable twin in kernels.go, and takes at least one whole vector.
// None uses fused multiply-add, which would round differently.

#define SPLAT(bits, x, y) MOVL $bits, AX; VMOVD AX, x; VPBROADCASTD x, y

#define SIGN_BIT  0x80000000
#define ONE_HALF  0x3F000000
#define ONE       0x3F800000
#define MAX_PIXEL 0x437F0000
#define MAX_BIN   0x46FFFE00

#define ACCUMULATE(offset, sum) VMULPS offset(R10)(AX*4), Y4, Y5; VADDPS Y5, sum, sum

// The last step may overlap the one before it, so that there is no scalar tail.
TEXT ·weighAVX2(SB), NOSPLIT, $0-48
	MOVQ  dst_base+0(FP), DI
	MOVQ  dst_len+8(FP), CX
	MOVQ  terms_base+24(FP), SI
	MOVQ  terms_len+32(FP), R8
	IMULQ $term__size, R8
	ADDQ  SI, R8
	XORQ  AX, AX
	LEAQ  -32(CX), DX
	TESTQ DX, DX
	JL    narrow

wide:
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3
	MOVQ   SI, R9

wideTerm:
	MOVQ         term_row(R9), R10
	VBROADCASTSS term_weight(R9), Y4
	ACCUMULATE(0, Y0)
	ACCUMULATE(32, Y1)
	ACCUMULATE(64, Y2)
	ACCUMULATE(96, Y3)
	ADDQ         $term__size, R9
	CMPQ         R9, R8
	JB           wideTerm

	VMOVUPS Y0, (DI)(AX*4)
	VMOVUPS Y1, 32(DI)(AX*4)
	VMOVUPS Y2, 64(DI)(AX*4)
	VMOVUPS Y3, 96(DI)(AX*4)
	ADDQ    $32, AX
	CMPQ    AX, DX
	JLE     wide

narrow:
	LEAQ -8(CX), DX

narrowStep:
	CMPQ    AX, CX
	JGE     done
	CMPQ    AX, DX
	CMOVQGT DX, AX
	VXORPS  Y0, Y0, Y0
	MOVQ    SI, R9

narrowTerm:
	MOVQ         term_row(R9), R10
	VBROADCASTSS term_weight(R9), Y4
	ACCUMULATE(0, Y0)
	ADDQ         $term__size, R9
	CMPQ         R9, R8
	JB           narrowTerm

	VMOVUPS Y0, (DI)(AX*4)
	ADDQ    $8, AX
	JMP     narrowStep

done:
	VZEROUPPER
	RET

TEXT ·interleaveAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ even_base+24(FP), SI
	MOVQ odd_base+48(FP), DX
	MOVQ odd_len+56(FP), CX
	XORQ AX, AX

loop:
	VMOVUPS    (SI)(AX*4), Y0
	VMOVUPS    (DX)(AX*4), Y1
	VUNPCKLPS  Y1, Y0, Y2
	VUNPCKHPS  Y1, Y0, Y3
	VPERM2F128 $0x20, Y3, Y2, Y0
	VPERM2F128 $0x31, Y3, Y2, Y1
	VMOVUPS    Y0, (DI)(AX*8)
	VMOVUPS    Y1, 32(DI)(AX*8)
	ADDQ       $8, AX
	CMPQ       AX, CX
	JL         loop
	VZEROUPPER
	RET

TEXT ·deinterleaveAVX2(SB), NOSPLIT, $0-72
	MOVQ even_base+0(FP), DI
	MOVQ odd_base+24(FP), DX
	MOVQ odd_len+32(FP), CX
	MOVQ src_base+48(FP), SI
	XORQ AX, AX

loop:
	VMOVUPS (SI)(AX*8), Y0
	VMOVUPS 32(SI)(AX*8), Y1
	VSHUFPS $0x88, Y1, Y0, Y2
	VSHUFPS $0xDD, Y1, Y0, Y3
	VPERMPD $0xD8, Y2, Y2
	VPERMPD $0xD8, Y3, Y3
	VMOVUPS Y2, (DI)(AX*4)
	VMOVUPS Y3, (DX)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JL      loop
	VZEROUPPER
	RET

TEXT ·toPixelsAVX2(SB), NOSPLIT, $0-56
	MOVQ         dst_base+0(FP), DI
	MOVQ         src_base+24(FP), SI
	MOVQ         src_len+32(FP), CX
	VBROADCASTSS scale+48(FP), Y8
	VBROADCASTSS mean+52(FP), Y9
	SPLAT(ONE_HALF, X10, Y10)
	SPLAT(MAX_PIXEL, X11, Y11)
	VXORPS       Y12, Y12, Y12
	XORQ         AX, AX

loop:
	VMULPS       (SI)(AX*4), Y8, Y0
	VADDPS       Y9, Y0, Y0
	VADDPS       Y10, Y0, Y0
	VMAXPS       Y12, Y0, Y0        // NaN becomes 0.
	VMINPS       Y11, Y0, Y0
	VCVTTPS2DQ   Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPACKSSDW    X1, X0, X0
	VPACKUSWB    X0, X0, X0
	VMOVQ        X0, (DI)(AX*1)
	ADDQ         $8, AX
	CMPQ         AX, CX
	JL           loop
	VZEROUPPER
	RET

TEXT ·fromPixelsAVX2(SB), NOSPLIT, $0-56
	MOVQ         dst_base+0(FP), DI
	MOVQ         src_base+24(FP), SI
	MOVQ         src_len+32(FP), CX
	VBROADCASTSS gain+48(FP), Y8
	VBROADCASTSS mean+52(FP), Y9
	XORQ         AX, AX

loop:
	VPMOVZXBD (SI)(AX*1), Y0
	VCVTDQ2PS Y0, Y0
	VSUBPS    Y9, Y0, Y0
	VMULPS    Y8, Y0, Y0
	VMOVUPS   Y0, (DI)(AX*4)
	ADDQ      $8, AX
	CMPQ      AX, CX
	JL        loop
	VZEROUPPER
	RET

// SMALLEST leaves the least of a register's 16 bytes in AL.
#define SMALLEST(x) VPSRLW $8, x, X4; VPMINUB X4, x, x; VPHMINPOSUW x, x; VMOVD x, AX

TEXT ·surveyAVX2(SB), NOSPLIT, $0-34
	MOVQ     pixels_base+0(FP), SI
	MOVQ     pixels_len+8(FP), CX
	VPXOR    X8, X8, X8
	VPCMPEQB X9, X9, X9
	VMOVDQA  X8, X0
	VMOVDQA  X9, X1
	VMOVDQA  X8, X2
	XORQ     AX, AX

loop:
	VMOVDQU (SI)(AX*1), X3
	VPMINUB X3, X1, X1
	VPMAXUB X3, X2, X2
	VPSADBW X8, X3, X3
	VPADDQ  X3, X0, X0
	ADDQ    $16, AX
	CMPQ    AX, CX
	JL      loop

	VMOVQ   X0, AX
	VPEXTRQ $1, X0, DX
	ADDQ    DX, AX
	MOVQ    AX, sum+24(FP)
	SMALLEST(X1)
	MOVB    AX, darkest+32(FP)
	VPXOR   X9, X2, X2
	SMALLEST(X2)
	NOTL    AX
	MOVB    AX, lightest+33(FP)
	RET

TEXT ·dequantizeAVX2(SB), NOSPLIT, $0-36
	MOVQ         values_base+0(FP), DI
	MOVQ         values_len+8(FP), CX
	VBROADCASTSS width+24(FP), Y8
	VBROADCASTSS centre+28(FP), Y9
	VBROADCASTSS halfZero+32(FP), Y10
	SPLAT(SIGN_BIT, X11, Y11)
	VXORPS       Y12, Y12, Y12
	XORQ         AX, AX

loop:
	VMOVUPS  (DI)(AX*4), Y0
	VANDPS   Y11, Y0, Y1    // The sign.
	VXORPS   Y1, Y0, Y0     // The magnitude.
	VPCMPGTD Y12, Y0, Y2    // Not zero.
	VSUBPS   Y9, Y0, Y0
	VMULPS   Y8, Y0, Y0
	VADDPS   Y10, Y0, Y0
	VXORPS   Y1, Y0, Y0
	VANDPS   Y2, Y0, Y0
	VMOVUPS  Y0, (DI)(AX*4)
	ADDQ     $8, AX
	CMPQ     AX, CX
	JL       loop
	VZEROUPPER
	RET

TEXT ·quantizeAVX2(SB), NOSPLIT, $0-56
	MOVQ         dst_base+0(FP), DI
	MOVQ         src_base+24(FP), SI
	MOVQ         src_len+32(FP), CX
	VBROADCASTSS perWidth+48(FP), Y8
	VBROADCASTSS halfZero+52(FP), Y9
	SPLAT(SIGN_BIT, X10, Y10)
	SPLAT(ONE, X11, Y11)
	SPLAT(MAX_BIN, X12, Y12)
	XORQ         AX, AX

loop:
	VMOVUPS      (SI)(AX*4), Y1
	VANDNPS      Y1, Y10, Y0    // The magnitude.
	VCMPPS       $1, Y0, Y9, Y2 // Outside the zero bin.
	VSUBPS       Y9, Y0, Y0
	VMULPS       Y8, Y0, Y0
	VADDPS       Y11, Y0, Y0
	VMINPS       Y12, Y0, Y0
	VCVTTPS2DQ   Y0, Y0
	VPAND        Y2, Y0, Y0
	VPSIGND      Y1, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPACKSSDW    X1, X0, X0
	VMOVDQU      X0, (DI)(AX*2)
	ADDQ         $8, AX
	CMPQ         AX, CX
	JL           loop
	VZEROUPPER
	RET
