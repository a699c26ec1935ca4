// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {YarLib} from "crossyard/contracts/yar/YarLib.sol";
import {YarResponse} from "crossyard/contracts/yar/YarResponse.sol";

/// Takes a call from any account on another chain, and records who made it.
/// To sign it, deploy it and give its address to the Call form under Send.
contract Guestbook {
    YarResponse private immutable _yarResponse;

    uint256 public count;
    string public lastNote;

    event Signed(uint256 fromChainId, address indexed author, string note);

    error NotYarResponse(address caller);
    error EmptyNote();

    constructor(address yarResponse) {
        _yarResponse = YarResponse(yarResponse);
    }

    function sign(string calldata note) external {
        if (msg.sender != address(_yarResponse)) revert NotYarResponse(msg.sender);
        if (bytes(note).length == 0) revert EmptyNote();

        YarLib.YarTX memory yarTx = _yarResponse.trustedYarTx();
        count++;
        lastNote = note;
        emit Signed(yarTx.initialChainId, yarTx.sender, note);
    }
}
