{
  /**
    The litres of water in a pond of that area and depth.

    # Example

    ```nix
    litres 3 2
    => 6000
    ```
  */
  litres = area: depth: area * depth * 1000;
}
