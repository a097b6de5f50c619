self: { inherit (self.tea) steep; }
