//go:build !purego

// SSE2 twins of portable.go. Every amd64 has SSE2, so nothing is detected at run time.

#include "textflag.h"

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


#define BROADCAST(from, to) \
	MOVSS  from, to \
	SHUFPS $0, to, to

// Adds the squares of the lanes of a to the sums in X7.
#define SQUARES(a) \
	MULPS a, a \
	ADDPS a, X7

// Leaves the sum of the lanes of X7 in its first.
#define TOTAL \
	MOVHLPS X7, X1     \
	ADDPS   X1, X7     \
	PSHUFD  $1, X7, X1 \
	ADDSS   X1, X7

// steer and advance take two bodies at a time.
TEXT ·steer(SB), NOSPLIT, $0-132
	MOVQ  direction_base+0(FP), DI
	MOVQ  direction_len+8(FP), CX
	MOVQ  push_base+24(FP), SI
	MOVQ  pull_base+48(FP), R8
	MOVQ  wire_base+72(FP), R9
	MOVQ  area_base+96(FP), R10
	MOVQ  b+120(FP), BX
	BROADCAST(0(BX), X8)
	BROADCAST(4(BX), X9)
	BROADCAST(8(BX), X10)
	XORPS X7, X7
	XORQ  AX, AX
	TESTQ CX, CX
	JZ    done

next:
	MOVUPS   (R8), X0
	MOVUPS   16(R8), X1
	MOVAPS   X0, X2
	MOVLHPS  X1, X0
	MOVHLPS  X2, X1
	SUBPS    X1, X0
	MOVUPS   (SI)(AX*8), X1
	MULPS    X8, X1
	SUBPS    X0, X1
	MOVSD    (R9)(AX*4), X2
	MOVSD    (R10)(AX*4), X3
	MULPS    X9, X2
	MULPS    X10, X3
	ADDPS    X3, X2
	UNPCKLPS X2, X2
	DIVPS    X2, X1
	MOVUPS   (DI)(AX*8), X0
	MOVUPS   X1, (DI)(AX*8)
	SUBPS    X1, X0
	SQUARES(X0)
	ADDQ     $32, R8
	ADDQ     $2, AX
	CMPQ     AX, CX
	JLT      next

done:
	TOTAL
	MOVSS X7, ret+128(FP)
	RET

TEXT ·advance(SB), NOSPLIT, $0-84
	MOVQ    at_base+0(FP), DI
	MOVQ    at_len+8(FP), CX
	MOVQ    speed_base+24(FP), SI
	MOVQ    direction_base+48(FP), R8
	MOVQ    m+72(FP), BX
	MOVSD   0(BX), X8
	MOVLHPS X8, X8
	MOVSD   8(BX), X9
	MOVLHPS X9, X9
	BROADCAST(16(BX), X10)
	BROADCAST(20(BX), X11)
	XORPS   X7, X7
	XORQ    AX, AX
	TESTQ   CX, CX
	JZ      done

next:
	MOVUPS (R8)(AX*8), X0
	MOVUPS (SI)(AX*8), X1
	MOVUPS (DI)(AX*8), X2
	MULPS  X10, X0
	MULPS  X11, X1
	ADDPS  X0, X1
	MOVAPS X1, X3
	MULPS  X11, X3
	ADDPS  X0, X3
	ADDPS  X2, X3
	MOVAPS X3, X4
	MAXPS  X8, X4           // gives the wall for NaN
	MINPS  X9, X4
	CMPPS  X4, X3, $0       // the lanes that met no wall
	ANDPS  X3, X1
	MOVUPS X1, (SI)(AX*8)
	MOVUPS X4, (DI)(AX*8)
	SUBPS  X4, X2
	SQUARES(X2)
	ADDQ   $2, AX
	CMPQ   AX, CX
	JLT    next

done:
	TOTAL
	MOVSS X7, ret+80(FP)
	RET

TEXT ·toPoints(SB), NOSPLIT, $0-48
	MOVQ  points_base+0(FP), DI
	MOVQ  at_base+24(FP), SI
	MOVQ  at_len+32(FP), CX
	MOVQ  $0x8000000080000000, AX
	MOVQ  AX, X1
	PSLLO $8, X1                  // the sign bits of the upper lanes
	TESTQ CX, CX
	JZ    done

next:
	MOVSD   (SI), X0
	MOVLHPS X0, X0
	XORPS   X1, X0
	MOVUPS  X0, (DI)
	ADDQ    $8, SI
	ADDQ    $16, DI
	DECQ    CX
	JNZ     next

done:
	RET

TEXT ·locate(SB), NOSPLIT, $0-64
	MOVQ     patches_base+0(FP), DI
	MOVQ     at_base+24(FP), SI
	MOVQ     at_len+32(FP), CX
	MOVSS    scale_X+48(FP), X4
	MOVSS    scale_Y+52(FP), X0
	UNPCKLPS X0, X4
	MOVSS    size_X+56(FP), X5
	MOVSS    size_Y+60(FP), X0
	UNPCKLPS X0, X5
	TESTQ    CX, CX
	JZ       done

next:
	MOVSD  (SI), X0
	BROADCAST(8(DI), X1)
	MOVAPS X5, X2
	SUBPS  X1, X2
	MULPS  X4, X0
	MAXPS  X1, X0        // gives the wall for NaN
	MINPS  X2, X0
	MOVSD  X0, (DI)
	ADDQ   $8, SI
	ADDQ   $16, DI
	DECQ   CX
	JNZ    next

done:
	RET

// Transposes X0 to X3 into X0, X4, X5 and X1, in that order.
#define TRANSPOSE \
	MOVAPS   X0, X5 \
	UNPCKLPS X1, X0 \
	UNPCKHPS X1, X5 \
	MOVAPS   X2, X1 \
	UNPCKLPS X3, X2 \
	UNPCKHPS X3, X1 \
	MOVAPS   X2, X4 \
	MOVHLPS  X0, X4 \
	MOVLHPS  X2, X0 \
	MOVAPS   X5, X3 \
	MOVLHPS  X1, X5 \
	MOVHLPS  X3, X1

// One column on the way out: X7 becomes (X7 + gain·value)·pivot.
#define FORWARD(value, at) \
	MOVUPS at(SI)(AX*4), X2 \
	MULPS  X6, value        \
	ADDPS  value, X7        \
	MULPS  X2, X7           \
	MOVUPS X7, at(DI)(AX*4)

#define BACKWARD(at, out) \
	MOVUPS at(SI)(AX*4), X4 \
	MOVUPS at(DI)(AX*4), X5 \
	MULPS  X4, X7           \
	ADDPS  X5, X7           \
	MOVAPS X7, out

// AX is the byte offset in a row.
TEXT ·eliminate(SB), NOSPLIT, $0-60
	MOVQ  rows+0(FP), BX
	MOVQ  (BX), R8
	MOVQ  24(BX), R9
	MOVQ  48(BX), R10
	MOVQ  72(BX), R11
	MOVQ  pivots_base+8(FP), SI
	MOVQ  pivots_len+16(FP), CX
	MOVQ  scratch_base+32(FP), DI
	BROADCAST(gain+56(FP), X6)
	SHLQ  $2, CX
	XORQ  AX, AX
	XORPS X7, X7

forward:
	MOVUPS (R8)(AX*1), X0
	MOVUPS (R9)(AX*1), X1
	MOVUPS (R10)(AX*1), X2
	MOVUPS (R11)(AX*1), X3
	TRANSPOSE
	FORWARD(X0, 0)
	FORWARD(X4, 16)
	FORWARD(X5, 32)
	FORWARD(X1, 48)
	ADDQ   $16, AX
	CMPQ   AX, CX
	JLT    forward

	XORPS X7, X7

backward:
	SUBQ   $16, AX
	BACKWARD(48, X3)
	BACKWARD(32, X2)
	BACKWARD(16, X1)
	BACKWARD(0, X0)
	TRANSPOSE
	MOVUPS X0, (R8)(AX*1)
	MOVUPS X4, (R9)(AX*1)
	MOVUPS X5, (R10)(AX*1)
	MOVUPS X1, (R11)(AX*1)
	TESTQ  AX, AX
	JNZ    backward
	RET
