docbuildData("nav-split",[["MyST","guide-myst.html"],["Setting up","guide-setup.html"]]);
