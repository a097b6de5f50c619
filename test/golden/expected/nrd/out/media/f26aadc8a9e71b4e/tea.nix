/**
  Functions for tea.
*/
{
  /**
    Steeps leaves, as in [](#ex-boil).

    # Type

    ```
    steep :: Int -> Tea
    ```
  */
  steep =
    # How long.
    minutes: { inherit minutes; };

  /* Pours a cup.

     Type: pour' :: Tea -> Cup

     Example:
       pour' tea
  */
  pour' = tea: tea;
}
