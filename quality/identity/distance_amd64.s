//go:build !purego

#include "textflag.h"

// SQUARES leaves in sum the squared differences of 32 bytes from the probe's, added in fours.
#define SQUARES(offset, probe, sum) \
	VMOVDQU    offset(SI), Y4; \
	VPSUBUSB   probe, Y4, Y5; \
	VPSUBUSB   Y4, probe, Y4; \
	VPOR       Y5, Y4, Y4; \
	VPMINUB    Y12, Y4, Y4; \
	VPMADDUBSW Y4, Y4, Y4; \
	VPMADDWD   Y13, Y4, sum

// func squaredDistancesAVX2(out *int32, faces *Descriptor, n int, probe *Descriptor)
TEXT ·squaredDistancesAVX2(SB), NOSPLIT, $0-32
	MOVQ         out+0(FP), DI
	MOVQ         faces+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVQ         probe+24(FP), AX
	VMOVDQU      (AX), Y8
	VMOVDQU      32(AX), Y9
	VMOVDQU      64(AX), Y10
	VMOVDQU      96(AX), Y11
	MOVQ         $127, AX // maxStep
	VMOVQ        AX, X12
	VPBROADCASTB X12, Y12
	MOVQ         $1, AX
	VMOVQ        AX, X13
	VPBROADCASTW X13, Y13

next:
	PREFETCHT0   2048(SI)
	PREFETCHT0   2112(SI)
	SQUARES(0, Y8, Y0)
	SQUARES(32, Y9, Y1)
	SQUARES(64, Y10, Y2)
	SQUARES(96, Y11, Y3)
	VPADDD       Y1, Y0, Y0
	VPADDD       Y3, Y2, Y2
	VPADDD       Y2, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPADDD       X1, X0, X0
	VPSHUFD      $0x4E, X0, X1
	VPADDD       X1, X0, X0
	VPSHUFD      $0xB1, X0, X1
	VPADDD       X1, X0, X0
	VMOVD        X0, (DI)
	ADDQ         $128, SI
	ADDQ         $4, DI
	DECQ         CX
	JNZ          next
	VZEROUPPER
	RET
