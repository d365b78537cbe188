// The list of tenants. The open one is in the address, so links, Back and reloading all work.
/* exported openTenant, loadTenants, showTenants */
"use strict";

const tenantPager = new Pager("tenant-pages", 50, "tenant-search");

/** @returns {string} empty on the front page */
const openTenant = () => new URLSearchParams(location.hash.slice(1)).get("tenant") ?? "";

/** @param {string} tenant */
function tenantLink(tenant) {
  const href = `#${new URLSearchParams({ tenant })}`;
  return element("a", { href, "aria-current": tenant === openTenant() ? "page" : "false" }, named(tenant));
}

/** @returns {Promise<Answer<Tenants>>} */
function loadTenants() {
  return call("v1/tenants", { search: inputById("tenant-search").value, limit: tenantPager.size, after: tenantPager.after });
}

/** @param {Tenants} page */
function showTenants({ tenants, next }) {
  const links = tenants.map(({ tenant }) => element("li", { "data-key": `:${tenant}` }, tenantLink(tenant)));
  show("tenants", ...links, !links.length && element("li", {}, quiet("No tenant found.")));
  tenantPager.show(links.length, next);
}
