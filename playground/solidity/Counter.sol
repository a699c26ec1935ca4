// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {YarApp} from "crossyard/contracts/yar/YarApp.sol";
import {YarLib} from "crossyard/contracts/yar/YarLib.sol";

/// Deploy it to two chains. `addOn` raises the count of its twin on the other one.
contract Counter is YarApp {
    uint256 public count;

    event Added(uint256 amount, uint256 count);

    /// The owner may name a twin at another address, with `setPeer`.
    constructor(address yarRequest_, address yarResponse_, address owner_)
        YarApp(yarRequest_, yarResponse_)
        ownedBy(owner_)
    {}

    /// It returns the YarTX, so that a simulation can price it.
    function addOn(uint256 targetChainId, uint256 amount)
        external
        payable
        returns (YarLib.YarTX memory)
    {
        return _sendToPeer(targetChainId, abi.encodeCall(this.add, (amount)));
    }

    function add(uint256 amount) external onlyPeer {
        count += amount;
        emit Added(amount, count);
    }
}
