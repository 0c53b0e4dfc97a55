// The night theme. This runs before the page is drawn, so that no page flashes white, and switching reloads nothing.
{
  const root = document.documentElement;
  const usual = matchMedia("(prefers-color-scheme: dark)").matches ? "night" : "day";
  root.dataset.theme = document.cookie.match(/(?:^|; )theme=(day|night)/)?.[1] ?? usual;
  document.addEventListener("click", ({ target }) => {
    if (!target.closest("[data-switch-theme]")) return;
    root.dataset.theme = root.dataset.theme === "night" ? "day" : "night";
    document.cookie = `theme=${root.dataset.theme}; path=/; max-age=31536000; samesite=lax`;
  });
}
