-- Writes a ramp to two TLC5940s through the host port, once after each reset.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.tlc5940_ctrl_pkg.all;

entity ramp is
  port (
    clk, rst, led_sout, led_xerr : in std_logic;
    led_sclk, led_sin, led_xlat, led_blank, led_gsclk, led_vprg, led_dcprg : out std_logic
  );
end entity;

architecture rtl of ramp is
  signal dot : natural range 0 to 32 := 0;
  signal ready, wr_en, commit : std_logic;
  signal wr_addr : std_logic_vector(15 downto 0);
  signal wr_data : std_logic_vector(11 downto 0);
begin
  wr_en   <= '1' when dot < 32 else '0';
  commit  <= '1' when dot = 31 else '0';
  wr_addr <= std_logic_vector(to_unsigned(dot, 16));
  wr_data <= std_logic_vector(to_unsigned(10 * (dot + 1), 12));

  process (clk) begin
    if rising_edge(clk) then
      if rst = '1' then
        dot <= 0;
      elsif wr_en = '1' and ready = '1' then
        dot <= dot + 1;
      end if;
    end if;
  end process;

  leds : tlc5940_ctrl
    generic map (CLK_HZ => 25_000_000, CHIPS => 2, PWM_BITS => 9)
    port map (
      clk => clk, rst => rst,
      ready => ready, wr_en => wr_en, wr_sel => "00", wr_addr => wr_addr, wr_data => wr_data, commit => commit,
      cmd_valid => '0', cmd => "000", status_chip => (others => '0'),
      sclk => led_sclk, sin(0) => led_sin, xlat => led_xlat, blank => led_blank, gsclk => led_gsclk,
      vprg => led_vprg, dcprg => led_dcprg, sout(0) => led_sout, xerr => led_xerr
    );
end architecture;
