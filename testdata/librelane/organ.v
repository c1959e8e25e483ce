// A wavetable organ of 256 voices with an echo: five memories of IHP's sg13g2, and a little logic between them.
// Each voice takes four cycles. The host may write a table in the last, when `ready` is high.
module organ (
    input             clk,
    input             rst_n,
    input             write,
    input      [ 1:0] target,   // 0 pitch, 1 gain, 2 wave
    input      [ 7:0] address,
    input      [15:0] data,
    output            ready,
    output reg [15:0] sample
);
  reg  [17:0] count;
  wire [ 3:0] cycle = 4'b1 << count[1:0];
  wire [ 7:0] voice = count[9:2];
  wire [ 7:0] tick  = count[17:10];
  wire        first = voice == 0;
  wire [ 2:0] load  = write && ready ? 3'b1 << target : 3'b0;
  assign ready = cycle[3];

  reg        [15:0] angle;
  reg        [ 7:0] level;
  reg signed [ 7:0] point;
  reg signed [15:0] tone;
  reg signed [23:0] mix;
  wire       [15:0] pitch_q, phase_q, echo_q;
  wire       [ 7:0] gain_q, wave_q;

  ram16 pitch (clk, cycle[0], load[0], ready ? address : voice, data, pitch_q);
  ram16 phase (clk, cycle[0], cycle[2], voice, angle, phase_q);
  ram8  gain  (clk, cycle[0], load[1], ready ? address : voice, data[7:0], gain_q);
  ram8  wave  (clk, cycle[2], load[2], ready ? address : angle[15:8], data[7:0], wave_q);
  ram16 echo  (clk, first && cycle[0], first && cycle[2], tick, sample, echo_q);

  always @(posedge clk or negedge rst_n)
    if (!rst_n) count <= 0;
    else count <= count + 1;

  always @(posedge clk) begin
    if (cycle[0]) tone <= point * $signed({1'b0, level});
    if (cycle[1]) begin
      angle <= phase_q + pitch_q;
      level <= gain_q;
      mix   <= (first ? 24'sd0 : mix) + tone;
      if (first) sample <= mix[23:8] + {echo_q[15], echo_q[15:1]};
    end
    if (cycle[3]) point <= wave_q;
  end
endmodule

module ram16 (input clk, read, write, input [7:0] address, input [15:0] d, output [15:0] q);
  RM_IHPSG13_1P_256x16_c2_bm_bist ram (
      .A_CLK(clk), .A_MEN(read | write), .A_REN(read), .A_WEN(write), .A_ADDR(address), .A_DIN(d), .A_DOUT(q),
      .A_BM(16'hffff), .A_DLY(1'b1), .A_BIST_EN(1'b0), .A_BIST_CLK(1'b0), .A_BIST_MEN(1'b0), .A_BIST_REN(1'b0),
      .A_BIST_WEN(1'b0), .A_BIST_ADDR(8'b0), .A_BIST_DIN(16'b0), .A_BIST_BM(16'b0));
endmodule

module ram8 (input clk, read, write, input [7:0] address, input [7:0] d, output [7:0] q);
  RM_IHPSG13_1P_256x8_c3_bm_bist ram (
      .A_CLK(clk), .A_MEN(read | write), .A_REN(read), .A_WEN(write), .A_ADDR(address), .A_DIN(d), .A_DOUT(q),
      .A_BM(8'hff), .A_DLY(1'b1), .A_BIST_EN(1'b0), .A_BIST_CLK(1'b0), .A_BIST_MEN(1'b0), .A_BIST_REN(1'b0),
      .A_BIST_WEN(1'b0), .A_BIST_ADDR(8'b0), .A_BIST_DIN(8'b0), .A_BIST_BM(8'b0));
endmodule
