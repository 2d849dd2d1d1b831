// A radix-2 on-line multiplier written directly in Verilog, as the baseline for the generated binary_mul.
//
// It is the classic design of Trivedi and Ercegovac: delay 3, operands converted on the fly to
// two's complement, a carry-save residual with a 4:2 adder, and selection from an estimate with
// two fraction bits.
//
// Ports, digit encoding (11 = -1, 00 = 0, 01 = 1), latency and accuracy are those of binary_mul.
// So are its savings: flip-flop enables and resets stand in for logic, selection is from a
// register, and positions that cannot reach the estimate within N steps are left out.
// N is at least 8.

`default_nettype none

module radix2_mul #(parameter N = 16) (
  input  wire clk,
  input  wire rst,
  input  wire in_valid,
  input  wire in_last,
  input  wire [1:0] x,
  input  wire [1:0] y,
  output reg  out_valid,
  output reg  out_last,
  output reg  [1:0] result
);
  // The residual has the positions -1 to LAST, and the operands KEPT digits at 4 to LAST. Step
  // KEPT + 1 is the first to lose a bit. Its two carries spoil the positions from LAST - 1, each
  // later step spoils three more, and position 2 must be right in step N.
  localparam KEPT = (3 * N + 1) / 4;
  localparam LAST = KEPT + 3;
  localparam BITS = LAST + 2;

  // Clock 1: take in a pair. Bit k of turn is set once k pairs have come, and bit N stays set.
  reg [N:0] turn;
  reg [1:0] x_now, y_now;
  reg stepping, closing;
  always @(posedge clk) begin
    if (rst || (in_valid && in_last)) turn <= {{N{1'b0}}, 1'b1};
    else if (in_valid) turn <= {|turn[N:N-1], turn[N-2:0], 1'b0};
    if (in_valid) {x_now, y_now} <= {x, y};
    stepping <= !rst && in_valid && !turn[N];
    closing <= !rst && in_valid && in_last;
  end

  // X with the step's own digit, and Y without it.
  wire [KEPT:0] xs, ys;
  radix2_convert #(.DIGITS(KEPT)) convert_x (
    .clk(clk), .restart(turn[0]), .turn(turn[KEPT-1:0]), .digit(in_valid ? x : 2'b00), .value(xs)
  );
  radix2_convert #(.DIGITS(KEPT)) convert_y (
    .clk(clk), .restart(turn[0]), .turn(turn[KEPT:1]),
    .digit(in_valid && !turn[0] ? y_now : 2'b00), .value(ys)
  );

  // Clock 2: V <- 2 (V - p) + (x Y + y X) / 8. A negative multiple is a complement, plus a carry
  // into the last position.
  wire [KEPT:0] x_ys = {(KEPT+1){x_now[0]}} & (ys ^ {(KEPT+1){x_now[1]}});
  wire [KEPT:0] y_xs = {(KEPT+1){y_now[0]}} & (xs ^ {(KEPT+1){y_now[1]}});
  wire [BITS-1:0] a = {{4{x_ys[KEPT]}}, x_ys};
  wire [BITS-1:0] b = {{4{y_xs[KEPT]}}, y_xs};

  // The positions -1 to 2 of V are held assimilated, and the others as sums and carries.
  reg [3:0] estimate;
  reg [BITS-5:0] sums, carries;
  reg fresh;
  wire [1:0] p = {estimate[3] && !(estimate[2] && estimate[1]),
                  estimate[3:1] != 3'b000 && estimate[3:1] != 3'b111};
  wire [2:0] stays = fresh ? 3'b000 : {estimate[2] ^ p[0], estimate[1:0]};
  wire [BITS-1:0] s = {stays, sums, 1'b0};
  wire [BITS-1:0] c = {3'b000, carries, 1'b0};

  wire [BITS-1:0] s1 = s ^ c ^ a;
  wire [BITS-1:0] m1 = (s & c) | (s & a) | (c & a);
  wire [BITS-1:0] c1 = {m1[BITS-2:0], x_now[1]};
  wire [BITS-1:0] s2 = s1 ^ c1 ^ b;
  wire [BITS-1:0] m2 = (s1 & c1) | (s1 & b) | (c1 & b);
  wire [BITS-1:0] c2 = {m2[BITS-2:0], y_now[1]};
  wire unused = &{1'b0, m1[BITS-1], m2[BITS-1]};

  reg selecting, ending;
  always @(posedge clk) begin
    if (stepping) estimate <= s2[BITS-1 -: 4] + c2[BITS-1 -: 4];
    if (rst || closing) begin
      {sums, carries} <= {2*(BITS-4){1'b0}};
      fresh <= 1'b1;
    end else if (stepping) begin
      {sums, carries} <= {s2[BITS-5:0], c2[BITS-5:0]};
      fresh <= 1'b0;
    end
    selecting <= !rst && stepping;
    ending <= !rst && closing;
  end

  // Clock 3: the digit goes out.
  always @(posedge clk) begin
    result <= p;
    out_valid <= !rst && selecting;
    out_last <= !rst && ending;
  end
endmodule

// On-the-fly conversion to a sign bit and DIGITS fraction bits. A bit is open while only zeros
// have followed it: then a digit -1 flips it, and any non-zero digit closes it.
module radix2_convert #(parameter DIGITS = 1) (
  input  wire clk,
  input  wire restart,
  input  wire [DIGITS-1:0] turn,  // bit k is set while digit k + 1 is due
  input  wire [1:0] digit,        // 0 during a stall
  output reg  [DIGITS:0] value
);
  reg [DIGITS:0] open;
  always @(posedge clk) begin
    value[DIGITS] <= restart ? digit[1] : value[DIGITS] || (open[DIGITS] && digit[1]);
    open[DIGITS] <= (restart || open[DIGITS]) && !digit[0];
  end
  genvar k;
  generate
    for (k = 0; k < DIGITS; k = k + 1) begin : slot
      localparam AT = DIGITS - 1 - k;
      always @(posedge clk) begin
        if (restart) value[AT] <= k == 0 && digit[0];
        else if (digit[0]) value[AT] <= turn[k] || (value[AT] ^ (open[AT] && digit[1]));
        if (k > 0 && restart) open[AT] <= 1'b0;
        else open[AT] <= turn[k] || (open[AT] && !digit[0]);
      end
    end
  endgenerate
endmodule

`default_nettype wire
