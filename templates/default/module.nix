{
  config,
  lib,
  pkgs,
  ...
}:
let
  cfg = config.services.greeter;
in
{
  options.services.greeter = {
    enable = lib.mkEnableOption "a greeting at each start";

    package = lib.mkPackageOption pkgs "hello" { };

    greeting = lib.mkOption {
      type = lib.types.str;
      default = "Hello, world!";
      example = "Good morning";
      description = "What to write to the journal. See [](#ch-usage).";
    };
  };

  config = lib.mkIf cfg.enable {
    systemd.services.greeter = {
      wantedBy = [ "multi-user.target" ];
      serviceConfig.Type = "oneshot";
      script = "${lib.getExe cfg.package} --greeting ${lib.escapeShellArg cfg.greeting}";
    };
  };
}
