//go:build !purego

// SSE2 twins of portable.go. Every amd64 has SSE2, so nothing is detected at run time.

#include "textflag.h"

DATA ramp<>+0(SB)/4, $0x00000000
DATA ramp<>+4(SB)/4, $0x3f800000
DATA ramp<>+8(SB)/4, $0x40000000
DATA ramp<>+12(SB)/4, $0x40400000
GLOBL ramp<>(SB), RODATA|NOPTR, $16

// X14 = ones, X13 = zeros.
#define CONSTANTS \
	MOVSS  $1.0, X14     \
	SHUFPS $0, X14, X14  \
	XORPS  X13, X13

// The byte offset of the Quad that the pin at index i names.
#define PIN(i) \
	MOVL (R9)(i*4), AX \
	SHLQ $4, AX

TEXT ·pull(SB), NOSPLIT, $0-152
	MOVQ   points_base+0(FP), SI
	MOVQ   force_base+24(FP), DI
	MOVQ   start_base+48(FP), R8
	MOVQ   pins_base+72(FP), R9
	MOVQ   weights_base+96(FP), R10
	MOVQ   weights_len+104(FP), R11
	MOVQ   scratch_base+128(FP), R12
	CONSTANTS
	MOVAPS X14, X12
	DIVSS  reach+120(FP), X12
	SHUFPS $0, X12, X12
	TESTQ  R11, R11
	JZ     done

net:
	MOVL   (R8), BX
	MOVL   4(R8), DX
	MOVQ   BX, CX
	PIN(CX)
	MOVUPS (SI)(AX*1), X0

bound:
	PIN(CX)
	MOVUPS (SI)(AX*1), X1
	MAXPS  X1, X0
	INCQ   CX
	CMPQ   CX, DX
	JLT    bound

	XORPS X2, X2
	MOVQ  BX, CX
	MOVQ  R12, R13

share:
	PIN(CX)
	MOVUPS (SI)(AX*1), X1
	SUBPS  X0, X1
	MULPS  X12, X1
	ADDPS  X14, X1
	MAXPS  X13, X1
	MULPS  X1, X1
	MULPS  X1, X1
	MOVUPS X1, (R13)
	ADDPS  X1, X2
	ADDQ   $16, R13
	INCQ   CX
	CMPQ   CX, DX
	JLT    share

	MOVSS  (R10), X3
	SHUFPS $0, X3, X3
	DIVPS  X2, X3
	MOVQ   R12, R13

spread:
	PIN(BX)
	MOVUPS (R13), X1
	MULPS  X3, X1
	MOVUPS (DI)(AX*1), X4
	ADDPS  X4, X1
	MOVUPS X1, (DI)(AX*1)
	ADDQ   $16, R13
	INCQ   BX
	CMPQ   BX, DX
	JLT    spread

	ADDQ $4, R8
	ADDQ $4, R10
	DECQ R11
	JNZ  net

done:
	RET

TEXT ·span(SB), NOSPLIT, $0-36
	MOVQ     terms_base+0(FP), SI
	MOVQ     terms_len+8(FP), CX
	MOVSS    x+24(FP), X0
	MOVSS    y+28(FP), X1
	UNPCKLPS X1, X0
	XORPS    X1, X1
	SUBPS    X0, X1
	MOVLHPS  X1, X0
	XORPS    X4, X4
	TESTQ    CX, CX
	JZ       sum

term:
	MOVUPS (SI), X1
	MOVUPS 16(SI), X2
	MOVUPS 32(SI), X3
	ADDPS  X0, X1
	MAXPS  X2, X1
	MULPS  X3, X1
	ADDPS  X1, X4
	ADDQ   $48, SI
	DECQ   CX
	JNZ    term

sum:
	MOVHLPS X4, X1
	ADDPS   X1, X4
	PSHUFD  $1, X4, X1
	ADDSS   X1, X4
	MOVSS   X4, ret+32(FP)
	RET

// The covered length of four bins on one axis, into out; the first bin's number into index.
// X0 is the patch, X1 its half side in every lane, X12 the ramp.
#define COVER(lane, out, index) \
	PSHUFD    lane, X0, X4 \
	MOVAPS    X4, X5       \
	SUBPS     X1, X4       \
	ADDPS     X1, X5       \
	CVTTPS2PL X4, X6       \
	MOVL      X6, index    \
	CVTPL2PS  X6, out      \
	ADDPS     X12, out     \
	MAXPS     out, X4      \
	ADDPS     X14, out     \
	MINPS     X5, out      \
	SUBPS     X4, out      \
	MAXPS     X13, out

// For the patch at SI: X2 = widths times density, X3 = heights, AX = byte offset of the first bin.
#define PATCH \
	MOVUPS (SI), X0       \
	PSHUFD $0xaa, X0, X1  \
	COVER($0x00, X2, AX)  \
	COVER($0x55, X3, BX)  \
	PSHUFD $0xff, X0, X1  \
	MULPS  X1, X2         \
	IMULQ  DX, BX         \
	LEAQ   (BX)(AX*4), AX

#define SPLATROW(lane) \
	PSHUFD lane, X3, X4   \
	MULPS  X2, X4         \
	MOVUPS (DI)(AX*1), X5 \
	ADDPS  X5, X4         \
	MOVUPS X4, (DI)(AX*1) \
	ADDQ   DX, AX

TEXT ·splat(SB), NOSPLIT, $0-56
	MOVQ   patches_base+0(FP), SI
	MOVQ   patches_len+8(FP), CX
	MOVQ   grid_base+24(FP), DI
	MOVQ   stride+48(FP), DX
	SHLQ   $2, DX
	CONSTANTS
	MOVUPS ramp<>(SB), X12
	TESTQ  CX, CX
	JZ     done

patch:
	PATCH
	SPLATROW($0x00)
	SPLATROW($0x55)
	SPLATROW($0xaa)
	ADDQ $16, SI
	DECQ CX
	JNZ  patch

done:
	RET

#define GATHERROW(lane) \
	PSHUFD lane, X3, X4   \
	MOVUPS (R8)(AX*1), X5 \
	MOVUPS (R9)(AX*1), X6 \
	MULPS  X4, X5         \
	MULPS  X4, X6         \
	ADDPS  X5, X7         \
	ADDPS  X6, X8         \
	ADDQ   DX, AX

TEXT ·gather(SB), NOSPLIT, $0-104
	MOVQ   patches_base+0(FP), SI
	MOVQ   patches_len+8(FP), CX
	MOVQ   fieldX_base+24(FP), R8
	MOVQ   fieldY_base+48(FP), R9
	MOVQ   stride+72(FP), DX
	MOVQ   out_base+80(FP), DI
	SHLQ   $2, DX
	CONSTANTS
	MOVUPS ramp<>(SB), X12
	TESTQ  CX, CX
	JZ     done

patch:
	PATCH
	XORPS    X7, X7
	XORPS    X8, X8
	GATHERROW($0x00)
	GATHERROW($0x55)
	GATHERROW($0xaa)
	MULPS    X2, X7
	MULPS    X2, X8
	MOVAPS   X7, X4
	UNPCKLPS X8, X4
	UNPCKHPS X8, X7
	ADDPS    X7, X4
	MOVHLPS  X4, X7
	ADDPS    X7, X4
	MOVSD    X4, (DI)
	ADDQ     $8, DI
	ADDQ     $16, SI
	DECQ     CX
	JNZ      patch

done:
	RET

TEXT ·butterfly(SB), NOSPLIT, $0-56
	MOVQ   a_base+0(FP), SI
	MOVQ   a_len+8(FP), CX
	MOVQ   b_base+24(FP), DI
	MOVSS  before+48(FP), X4
	MOVSS  after+52(FP), X5
	SHUFPS $0, X4, X4
	SHUFPS $0, X5, X5

next:
	SUBQ   $4, CX
	JLT    done
	MOVUPS (SI)(CX*4), X0
	MOVUPS (DI)(CX*4), X1
	MULPS  X4, X1
	MOVAPS X0, X2
	ADDPS  X1, X0
	SUBPS  X1, X2
	MULPS  X5, X2
	MOVUPS X0, (SI)(CX*4)
	MOVUPS X2, (DI)(CX*4)
	JMP    next

done:
	RET

TEXT ·add(SB), NOSPLIT, $0-48
	MOVQ a_base+0(FP), SI
	MOVQ a_len+8(FP), CX
	MOVQ b_base+24(FP), DI

next:
	SUBQ   $4, CX
	JLT    done
	MOVUPS (SI)(CX*4), X0
	MOVUPS (DI)(CX*4), X1
	ADDPS  X1, X0
	MOVUPS X0, (SI)(CX*4)
	JMP    next

done:
	RET

TEXT ·difference(SB), NOSPLIT, $0-76
	MOVQ   out_base+0(FP), DX
	MOVQ   out_len+8(FP), CX
	MOVQ   a_base+24(FP), SI
	MOVQ   b_base+48(FP), DI
	MOVSS  scale+72(FP), X4
	SHUFPS $0, X4, X4

next:
	SUBQ   $4, CX
	JLT    done
	MOVUPS (SI)(CX*4), X0
	MOVUPS (DI)(CX*4), X1
	SUBPS  X1, X0
	MULPS  X4, X0
	MOVUPS X0, (DX)(CX*4)
	JMP    next

done:
	RET

TEXT ·boundOthers(SB), NOSPLIT, $0-48
	MOVQ   base+8(FP), BX
	MOVQ   boxes_base+16(FP), SI
	MOVQ   boxes_len+24(FP), CX
	MOVQ   skip+40(FP), DX
	MOVUPS (BX), X0
	XORQ   AX, AX
	TESTQ  CX, CX
	JZ     done

next:
	// The skipped box is replaced by base, which costs no branch.
	MOVQ    SI, DI
	CMPQ    AX, DX
	CMOVQEQ BX, DI
	MOVUPS  (DI), X1
	MAXPS   X1, X0
	ADDQ    $16, SI
	INCQ    AX
	CMPQ    AX, CX
	JLT     next

done:
	MOVQ   out+0(FP), DI
	MOVUPS X0, (DI)
	RET
