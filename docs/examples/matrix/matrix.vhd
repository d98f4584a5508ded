-- matrix.v in VHDL, with the same planted bugs.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity matrix is
    generic (BUG : natural := 0);
    port (
        clk, write : in std_logic;
        address : in std_logic_vector(5 downto 0);
        data : in std_logic_vector(7 downto 0);
        ready : out std_logic;
        sclk, sin, xlat, gsclk : out std_logic := '0';
        blank : out std_logic := '1';
        row : out std_logic_vector(3 downto 0) := "0000"
    );
end entity;

architecture rtl of matrix is
    function choose(condition : boolean; yes, no : integer) return integer is
    begin
        if condition then return yes; else return no; end if;
    end function;

    function high(condition : boolean) return std_logic is
    begin
        if condition then return '1'; else return '0'; end if;
    end function;

    constant SHIFTED : natural := 384;
    constant LIT : natural := 400;
    constant DARK : natural := 912;
    constant LATCH : natural := choose(BUG = 2, 600, 390);

    type bytes is array (0 to 63) of std_logic_vector(7 downto 0);
    signal picture : bytes := (others => x"00");
    signal tick : natural range 0 to 1023 := 0;
    signal turn : natural range 0 to 3 := 0;
    signal channel : natural range 0 to 15 := 15;
    signal place : natural range 0 to 11 := 11;
    signal loaded : boolean := false;
begin
    ready <= high(turn = 3 and tick >= SHIFTED);

    process (clk)
        variable level : std_logic_vector(11 downto 0);
        variable odd : boolean;
    begin
        if rising_edge(clk) then
            if write = '1' and turn = 3 and tick >= SHIFTED then
                picture(to_integer(unsigned(address))) <= data;
            end if;
            tick <= (tick + 1) mod 1024;
            if tick = 1023 then
                turn <= (turn + 1) mod 4;
                loaded <= true;
            end if;
            odd := tick mod 2 = 1;
            if tick < SHIFTED and not odd then
                level := x"0" & picture(16 * turn + channel);
                sin <= level(choose(BUG = 1, 11 - place, place));
                place <= (place - 1) mod 12;
                if place = 0 then channel <= (channel - 1) mod 16; end if;
            end if;
            sclk <= high(tick < SHIFTED and odd);
            xlat <= high(tick = LATCH or tick = LATCH + 1);
            blank <= high(not loaded or tick < LIT or tick > DARK);
            gsclk <= high(tick > LIT and tick < DARK and odd and abs (tick - LATCH) > 2);
            if tick = 0 then
                row <= std_logic_vector(shift_left(to_unsigned(1, 4), choose(BUG = 3, turn + 1, turn) mod 4));
            end if;
        end if;
    end process;
end architecture;
