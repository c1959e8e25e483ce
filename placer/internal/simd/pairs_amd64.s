//go:build !purego

// AVX2 twins of portable.go that take two nets or patches at a time, one in each half of a register.

#include "textflag.h"

DATA ramp<>+0(SB)/4, $0.0
DATA ramp<>+4(SB)/4, $1.0
DATA ramp<>+8(SB)/4, $2.0
DATA ramp<>+12(SB)/4, $3.0
GLOBL ramp<>(SB), RODATA|NOPTR, $16

// Y14 = ones, Y13 = zeros.
#define CONSTANTS \
	VBROADCASTSS ramp<>+4(SB), Y14 \
	VXORPS       Y13, Y13, Y13

// The byte offsets of the Quads of two pins.
#define OFFSETS(pinA, pinB, a, b) \
	MOVL pinA, a \
	MOVL pinB, b \
	SHLQ $4, a   \
	SHLQ $4, b

#define LOADPAIR(base, a, b, x, y) \
	VMOVUPS     (base)(a*1), x \
	VINSERTF128 $1, (base)(b*1), y, y

// Adds the halves of y, whose lower one is x, to memory. One follows the other, since the two places may overlap.
#define ADDPAIR(base, a, b, x, y) \
	VEXTRACTF128 $1, y, X5           \
	VADDPS       (base)(a*1), x, X6  \
	VMOVUPS      X6, (base)(a*1)     \
	VADDPS       (base)(b*1), X5, X5 \
	VMOVUPS      X5, (base)(b*1)

// From the distance to the box, which is not positive, to a pin's share.
#define SHARE(y) \
	VFMADD213PS Y14, Y12, y \
	VMAXPS      Y13, y, y   \
	VMULPS      y, y, y     \
	VMULPS      y, y, y

TEXT ·pullPairs(SB), NOSPLIT, $0-152
	MOVQ         points_base+0(FP), SI
	MOVQ         force_base+24(FP), DI
	MOVQ         start_base+48(FP), R8
	MOVQ         weights_base+96(FP), R10
	MOVQ         weights_len+104(FP), R11
	CONSTANTS
	VBROADCASTSS reach+120(FP), Y12
	VDIVPS       Y12, Y14, Y12
	TESTQ        R11, R11
	JZ           done

nets:
	// R9 and R12 are the pins of two nets, DX their size, and Y3 their weights. A net that the next does not match
	// in size is paired with itself at weight 0.
	MOVL         (R8), AX
	MOVL         4(R8), BX
	MOVQ         pins_base+72(FP), R9
	LEAQ         (R9)(AX*4), R9
	MOVQ         R9, R12
	MOVL         BX, DX
	SUBL         AX, DX
	VBROADCASTSS (R10), X3
	ADDQ         $4, R8
	ADDQ         $4, R10
	DECQ         R11
	JZ           paired
	ADDL         DX, BX
	CMPL         BX, 4(R8)
	JNE          paired
	LEAQ         (R9)(DX*4), R12
	VBROADCASTSS (R10), X4
	VINSERTF128  $1, X4, Y3, Y3
	ADDQ         $4, R8
	ADDQ         $4, R10
	DECQ         R11

paired:
	CMPL DX, $2
	JNE  many

	// With two pins, the second's lanes are the first's with the signs exchanged.
	OFFSETS((R9), (R12), AX, BX)
	OFFSETS(4(R9), 4(R12), CX, DX)
	LOADPAIR(SI, AX, BX, X0, Y0)
	LOADPAIR(SI, CX, DX, X1, Y1)
	VSUBPS    Y1, Y0, Y0
	VMINPS    Y13, Y0, Y0
	SHARE(Y0)
	VPERMILPS $0x4e, Y0, Y1
	VADDPS    Y0, Y1, Y1
	VDIVPS    Y1, Y3, Y3
	VMULPS    Y3, Y0, Y0
	VPERMILPS $0x4e, Y0, Y1
	ADDPAIR(DI, AX, BX, X0, Y0)
	ADDPAIR(DI, CX, DX, X1, Y1)
	JMP       next

many:
	// CX counts up to 0 in each loop, and R13 is the end of the scratch.
	LEAQ (R9)(DX*4), R9
	LEAQ (R12)(DX*4), R12
	SHLQ $2, DX
	MOVQ scratch_base+128(FP), R13
	LEAQ (R13)(DX*8), R13
	NEGQ DX
	MOVQ DX, CX
	OFFSETS((R9)(CX*1), (R12)(CX*1), AX, BX)
	LOADPAIR(SI, AX, BX, X0, Y0)
	VMOVUPS Y0, (R13)(CX*8)
	ADDQ $4, CX
	JZ   bounded

bound:
	OFFSETS((R9)(CX*1), (R12)(CX*1), AX, BX)
	LOADPAIR(SI, AX, BX, X1, Y1)
	VMOVUPS Y1, (R13)(CX*8)
	VMAXPS  Y1, Y0, Y0
	ADDQ    $4, CX
	JNZ     bound

bounded:
	VXORPS Y2, Y2, Y2
	MOVQ   DX, CX

share:
	VMOVUPS (R13)(CX*8), Y1
	VSUBPS  Y0, Y1, Y1
	SHARE(Y1)
	VMOVUPS Y1, (R13)(CX*8)
	VADDPS  Y1, Y2, Y2
	ADDQ    $4, CX
	JNZ     share

	VDIVPS Y2, Y3, Y3

spread:
	OFFSETS((R9)(DX*1), (R12)(DX*1), AX, BX)
	VMULPS (R13)(DX*8), Y3, Y1
	ADDPAIR(DI, AX, BX, X1, Y1)
	ADDQ   $4, DX
	JNZ    spread

next:
	TESTQ R11, R11
	JNZ   nets

done:
	VZEROUPPER
	RET

// The first bin on one axis, and the covered length of four bins from there. Y0 is the patches, Y1 their half sides.
#define COVER(lane, first, out) \
	VPERMILPS lane, Y0, Y4    \
	VADDPS    Y1, Y4, Y5      \
	VSUBPS    Y1, Y4, Y4      \
	VROUNDPS  $3, Y4, first   \
	VADDPS    Y12, first, out \
	VMAXPS    out, Y4, Y4     \
	VADDPS    Y14, out, out   \
	VMINPS    Y5, out, out    \
	VSUBPS    Y4, out, out    \
	VMAXPS    Y13, out, out

// For the two patches at SI: Y2 = widths times density, Y3 = heights, AX and BX = byte offsets of the first bins.
#define PATCHES \
	VMOVUPS      (SI), Y0       \
	VPERMILPS    $0xaa, Y0, Y1  \
	COVER($0x00, Y7, Y2)        \
	COVER($0x55, Y8, Y3)        \
	VPERMILPS    $0xff, Y0, Y1  \
	VMULPS       Y1, Y2, Y2     \
	VFMADD231PS  Y11, Y8, Y7    \
	VCVTTPS2DQ   Y7, Y7         \
	VPSLLD       $2, Y7, Y7     \
	VMOVD        X7, AX         \
	VEXTRACTI128 $1, Y7, X7     \
	VMOVD        X7, BX

// From the stride in DX: Y11 = that as a float, DX = that in bytes, Y12 = the ramp.
#define GRID \
	CONSTANTS                      \
	VBROADCASTF128 ramp<>(SB), Y12 \
	VCVTSI2SSQ     DX, X13, X11    \
	VBROADCASTSS   X11, Y11        \
	SHLQ           $2, DX

#define SPLATROW(lane) \
	VPERMILPS lane, Y3, Y4      \
	VMULPS    Y2, Y4, Y4        \
	ADDPAIR(DI, AX, BX, X4, Y4) \
	ADDQ      DX, AX            \
	ADDQ      DX, BX

TEXT ·splatPairs(SB), NOSPLIT, $0-56
	MOVQ  patches_base+0(FP), SI
	MOVQ  patches_len+8(FP), CX
	MOVQ  grid_base+24(FP), DI
	MOVQ  stride+48(FP), DX
	GRID
	TESTQ CX, CX
	JZ    done

pair:
	PATCHES
	SPLATROW($0x00)
	SPLATROW($0x55)
	SPLATROW($0xaa)
	ADDQ $32, SI
	SUBQ $2, CX
	JGT  pair

done:
	VZEROUPPER
	RET

#define GATHERROW(lane) \
	VPERMILPS   lane, Y3, Y4     \
	LOADPAIR(R8, AX, BX, X5, Y5) \
	LOADPAIR(R9, AX, BX, X6, Y6) \
	VFMADD231PS Y4, Y5, Y7       \
	VFMADD231PS Y4, Y6, Y8       \
	ADDQ        DX, AX           \
	ADDQ        DX, BX

TEXT ·gatherPairs(SB), NOSPLIT, $0-104
	MOVQ  patches_base+0(FP), SI
	MOVQ  patches_len+8(FP), CX
	MOVQ  fieldX_base+24(FP), R8
	MOVQ  fieldY_base+48(FP), R9
	MOVQ  stride+72(FP), DX
	MOVQ  out_base+80(FP), DI
	GRID
	TESTQ CX, CX
	JZ    done

pair:
	PATCHES
	VXORPS    Y7, Y7, Y7
	VXORPS    Y8, Y8, Y8
	GATHERROW($0x00)
	GATHERROW($0x55)
	GATHERROW($0xaa)
	VMULPS    Y2, Y7, Y7
	VMULPS    Y2, Y8, Y8
	VUNPCKLPS Y8, Y7, Y4
	VUNPCKHPS Y8, Y7, Y7
	VADDPS    Y7, Y4, Y4
	VPERMPD   $0xd8, Y4, Y4
	VEXTRACTF128 $1, Y4, X7
	VADDPS    X7, X4, X4
	VMOVUPS   X4, (DI)
	ADDQ      $16, DI
	ADDQ      $32, SI
	SUBQ      $2, CX
	JGT       pair

done:
	VZEROUPPER
	RET
