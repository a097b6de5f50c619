{ lib, ... }:
{
  imports = [
    (lib.mkRenamedOptionModule
      [ "services" "pond" "depth" ]
      [ "services" "pond" "water" "depth" ])
  ];

  options.services.pond = {
    enable = lib.mkEnableOption "the garden pond";

    water.depth = lib.mkOption {
      type = lib.types.int;
      default = 2;
      description = "How deep the water is, in metres.";
    };

    ducks = lib.mkOption {
      type = lib.types.listOf lib.types.str;
      default = [ "Teal" ];
      example = [ "Mallard" ];
      description = "The ducks that may swim here.";
    };
  };
}
