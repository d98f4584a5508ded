-- board.v in VHDL.
library ieee;
use ieee.std_logic_1164.all;

entity pads is
    port (d : in std_logic; lat : out std_logic);
end entity;

architecture plain of pads is
begin
    lat <= d;
end architecture;

library ieee;
use ieee.std_logic_1164.all;

entity board is
    port (
        steer      : in  std_logic_vector(4 downto 0);
        gpio       : out std_logic_vector(7 downto 4);
        pair       : out std_logic_vector(0 to 1);
        sout       : out std_logic;
        back       : in  std_logic_vector(3 downto 0);
        bare       : in  std_logic;
        alarm_seen : out std_logic
    );
end entity;

architecture plain of board is
    signal lat_out, alarm : std_logic;
begin
    u_pads : entity work.pads port map (d => steer(2), lat => lat_out);
    gpio <= steer(4) & not steer(3) & '0' & steer(0);
    pair <= steer(1) & lat_out;
    sout <= steer(1);

    alarm <= 'H';
    alarm_seen <= to_x01(alarm);
end architecture;
