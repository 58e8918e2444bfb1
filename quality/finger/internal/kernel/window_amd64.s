//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define SPREAD(from, x, y) \
	VMOVD        from, x \
	VPBROADCASTD x, y

// GATHER reads 8 points of the line at (Y4, Y5). A point outside the rectangle is masked, and so never read.
#define GATHER(offset, sum) \
	VPADDD     (Grid_AcrossX+offset)(BX), Y4, Y6 \
	VPADDD     (Grid_AcrossY+offset)(BX), Y5, Y7 \
	VPSRAD     $const_Fraction, Y6, Y6           \
	VPSRAD     $const_Fraction, Y7, Y7           \
	VPMINUD    Y12, Y6, Y8                       \
	VPMINUD    Y13, Y7, Y9                       \
	VPCMPEQD   Y8, Y6, Y8                        \
	VPCMPEQD   Y9, Y7, Y9                        \
	VPAND      Y9, Y8, Y8                        \
	VPMULLD    Y11, Y7, Y7                       \
	VPADDD     Y7, Y6, Y6                        \
	VPXOR      Y7, Y7, Y7                        \
	VPGATHERDD Y8, (SI)(Y6*1), Y7                \
	VPAND      Y10, Y7, Y7                       \
	VMOVDQU    Y7, offset(R8)                    \
	VPADDD     Y7, sum, sum

// func sampleAVX2(w *Window, grid *Grid, lines int, pix *byte, stride, width, height int)
TEXT ·sampleAVX2(SB), NOSPLIT, $0-56
	MOVQ     w+0(FP), DI
	MOVQ     grid+8(FP), BX
	MOVQ     lines+16(FP), CX
	MOVQ     pix+24(FP), SI
	MOVQ     stride+32(FP), AX
	SPREAD(AX, X11, Y11)
	MOVQ     width+40(FP), AX
	DECQ     AX
	SPREAD(AX, X12, Y12)
	MOVQ     height+48(FP), AX
	DECQ     AX
	SPREAD(AX, X13, Y13)
	VPCMPEQD Y10, Y10, Y10
	VPSRLD   $24, Y10, Y10
	VPXOR    Y0, Y0, Y0
	VPXOR    Y1, Y1, Y1
	VPXOR    Y2, Y2, Y2
	VPXOR    Y3, Y3, Y3
	LEAQ     Window_Pixels(DI), R8
	XORQ     AX, AX

line:
	VPBROADCASTD Grid_AlongX(BX)(AX*4), Y4
	VPBROADCASTD Grid_AlongY(BX)(AX*4), Y5
	GATHER(0, Y0)
	GATHER(32, Y1)
	GATHER(64, Y2)
	GATHER(96, Y3)
	ADDQ         $128, R8
	INCQ         AX
	CMPQ         AX, CX
	JLT          line

	VMOVDQU Y0, (Window_Profile+0)(DI)
	VMOVDQU Y1, (Window_Profile+32)(DI)
	VMOVDQU Y2, (Window_Profile+64)(DI)
	VMOVDQU Y3, (Window_Profile+96)(DI)
	VZEROUPPER
	RET

// func darkerAVX2(counts *[Block]int32, pixels *[Lines][Block]int32, levels *[Block]int32)
TEXT ·darkerAVX2(SB), NOSPLIT, $0-24
	MOVQ counts+0(FP), DI
	MOVQ pixels+8(FP), SI
	MOVQ levels+16(FP), BX
	XORQ AX, AX

group:
	VMOVDQU (BX)(AX*1), Y1
	VPXOR   Y0, Y0, Y0
	LEAQ    (SI)(AX*1), R8
	MOVQ    $const_Lines, CX

line:
	VPCMPGTD (R8), Y1, Y2
	VPSUBD   Y2, Y0, Y0
	ADDQ     $128, R8
	DECQ     CX
	JNZ      line

	VMOVDQU Y0, (DI)(AX*1)
	ADDQ    $32, AX
	CMPQ    AX, $128
	JLT     group
	VZEROUPPER
	RET
