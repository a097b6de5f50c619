<?xml version="1.0" encoding="UTF-8"?>
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
<url><loc>https://example.org/manual/index.html</loc></url>
<url><loc>https://example.org/manual/preface.html</loc></url>
<url><loc>https://example.org/manual/part.html</loc></url>
<url><loc>https://example.org/manual/nodes.html</loc></url>
<url><loc>https://example.org/manual/sec-functions-library-tea.html</loc></url>
<url><loc>https://example.org/manual/sec-functions-library-cups.html</loc></url>
<url><loc>https://example.org/manual/options.html</loc></url>
</urlset>
