//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func darkestAVX2(dst, src *byte, n, step int)
TEXT ·darkestAVX2(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ n+16(FP), CX
	MOVQ step+24(FP), DX
	LEAQ (DX)(DX*2), BX

next:
	VMOVDQU (SI), Y0
	VPMINUB (SI)(DX*1), Y0, Y0
	VPMINUB (SI)(DX*2), Y0, Y0
	VPMINUB (SI)(BX*1), Y0, Y0
	VPMINUB (SI)(DX*4), Y0, Y0
	VMOVDQU Y0, (DI)
	ADDQ    $32, SI
	ADDQ    $32, DI
	SUBQ    $32, CX
	JNZ     next
	VZEROUPPER
	RET

// func thresholdAVX2(dst *byte, n int, level byte)
TEXT ·thresholdAVX2(SB), NOSPLIT, $0-17
	MOVQ         dst+0(FP), DI
	MOVQ         n+8(FP), CX
	MOVBLZX      level+16(FP), AX
	VMOVD        AX, X1
	VPBROADCASTB X1, Y1
	VPCMPEQB     Y2, Y2, Y2

next:
	VPMAXUB  (DI), Y1, Y0
	VPCMPEQB Y1, Y0, Y0
	VPXOR    Y2, Y0, Y0
	VMOVDQU  Y0, (DI)
	ADDQ     $32, DI
	SUBQ     $32, CX
	JNZ      next
	VZEROUPPER
	RET

// DOWN weighs 32 pixels of two rows by the two taps in Y4.
#define DOWN(offset, low, high) \
	VMOVDQU    offset(R8), Y5       \
	VMOVDQU    offset(R8)(DX*1), Y6 \
	VPUNPCKLBW Y6, Y5, Y7           \
	VPUNPCKHBW Y6, Y5, Y5           \
	VPMADDUBSW Y4, Y7, Y7           \
	VPMADDUBSW Y4, Y5, Y5           \
	VPADDW     Y7, low, low         \
	VPADDW     Y5, high, high

// STORE puts back in order what the unpacking in DOWN shuffled.
#define STORE(offset, low, high) \
	VPERM2I128 $0x20, high, low, Y5 \
	VPERM2I128 $0x31, high, low, Y6 \
	VMOVDQU    Y5, offset(DI)       \
	VMOVDQU    Y6, (offset+32)(DI)

// func downAVX2(dst *int16, src *byte, n, stride int, taps *uint8, count int)
TEXT ·downAVX2(SB), NOSPLIT, $0-48
	MOVQ     dst+0(FP), DI
	MOVQ     src+8(FP), SI
	MOVQ     n+16(FP), CX
	MOVQ     stride+24(FP), DX
	MOVQ     taps+32(FP), R9
	MOVQ     count+40(FP), R10
	VPCMPEQW Y8, Y8, Y8
	VPSLLW   $15, Y8, Y8

lane:
	VMOVDQA Y8, Y0
	VMOVDQA Y8, Y1
	VMOVDQA Y8, Y2
	VMOVDQA Y8, Y3
	MOVQ    SI, R8
	XORQ    AX, AX

pair:
	VPBROADCASTW (R9)(AX*1), Y4
	DOWN(0, Y0, Y1)
	DOWN(32, Y2, Y3)
	LEAQ         (R8)(DX*2), R8
	ADDQ         $2, AX
	CMPQ         AX, R10
	JLT          pair

	STORE(0, Y0, Y1)
	STORE(64, Y2, Y3)
	ADDQ $64, SI
	ADDQ $128, DI
	SUBQ $64, CX
	JNZ  lane
	VZEROUPPER
	RET

// ACROSS weighs 16 places by the two taps in Y8: the even places in one register, the odd ones in another.
#define ACROSS(offset, even, odd) \
	VPMADDWD offset(SI)(AX*2), Y8, Y9      \
	VPMADDWD (offset+2)(SI)(AX*2), Y8, Y10 \
	VPADDD   Y9, even, even                \
	VPADDD   Y10, odd, odd

// PACK keeps the upper word of each sum, and writes 32 pixels.
#define PACK(offset, even0, odd0, even1, odd1) \
	VPSRLD    $16, even0, even0          \
	VPSRLD    $16, even1, even1          \
	VPBLENDW  $0xaa, odd0, even0, even0  \
	VPBLENDW  $0xaa, odd1, even1, even1  \
	VPACKUSWB even1, even0, even0        \
	VPERMQ    $0xd8, even0, even0        \
	VMOVDQU   even0, offset(DI)

// func acrossAVX2(dst *byte, src *int16, n int, taps *int16, count int)
TEXT ·acrossAVX2(SB), NOSPLIT, $0-40
	MOVQ         dst+0(FP), DI
	MOVQ         src+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVQ         taps+24(FP), R9
	MOVQ         count+32(FP), R10
	MOVL         $(const_bias*256+32768), AX
	VMOVD        AX, X11
	VPBROADCASTD X11, Y11

lane:
	VMOVDQA Y11, Y0
	VMOVDQA Y11, Y1
	VMOVDQA Y11, Y2
	VMOVDQA Y11, Y3
	VMOVDQA Y11, Y4
	VMOVDQA Y11, Y5
	VMOVDQA Y11, Y6
	VMOVDQA Y11, Y7
	XORQ    AX, AX

pair:
	VPBROADCASTD (R9)(AX*2), Y8
	ACROSS(0, Y0, Y1)
	ACROSS(32, Y2, Y3)
	ACROSS(64, Y4, Y5)
	ACROSS(96, Y6, Y7)
	ADDQ         $2, AX
	CMPQ         AX, R10
	JLT          pair

	PACK(0, Y0, Y1, Y2, Y3)
	PACK(32, Y4, Y5, Y6, Y7)
	ADDQ $128, SI
	ADDQ $64, DI
	SUBQ $64, CX
	JNZ  lane
	VZEROUPPER
	RET
